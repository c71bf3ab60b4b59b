import { LanceError } from '../../errors.ts';
import type { StoreAccess } from '../store-access.ts';
import type { HttpAnswer } from './http-answer.ts';
import { refusePage } from './web-page.ts';

const MiB = 2 ** 20;
/** A download past this needs consent. */
const ASK_BYTES = 32 * MiB;
/** Files are kept as Blobs, which a browser may move to disk. The newest stays even if it alone is larger. */
const KEPT_BYTES = 1024 * MiB;
const MAX_FILE_BYTES = 2048 * MiB;
const CURE =
  'Serve it from a host that answers Range requests uncompressed, or download the dataset and open the copy.';

/** The files of a host that gives no ranges. Each is downloaded once, whoever asks and whoever gives up. */
export class WholeFiles {
  readonly #confirm: StoreAccess['confirmDownload'];
  readonly #files = new Map<string, { blob: Promise<Blob>; size: number }>();
  readonly #consents = new Map<string, boolean>();

  constructor(confirm: StoreAccess['confirmDownload']) {
    this.#confirm = confirm;
  }

  get(file: string): Promise<Blob> | undefined {
    const entry = this.#files.get(file);
    if (entry && this.#files.delete(file)) this.#files.set(file, entry);
    return entry?.blob;
  }

  download(file: string, request: () => Promise<HttpAnswer>): Promise<Blob> {
    const entry = { blob: this.#receive(file, request), size: 0 };
    this.#files.set(file, entry);
    entry.blob.then(
      ({ size }) => {
        entry.size = size;
        this.#evict(file);
      },
      () => this.#files.delete(file),
    );
    return entry.blob;
  }

  async #receive(file: string, request: () => Promise<HttpAnswer>): Promise<Blob> {
    if (this.#consents.get(file) === false) throw declined(file);
    const answer = await request();
    const announced = answer.contentLength;
    const parts: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    try {
      await this.#allow(file, announced ?? 0, announced);
      for (let part = await answer.next(); part; part = await answer.next()) {
        if (size === 0) refusePage(answer, part, file);
        size += part.length;
        parts.push(part as Uint8Array<ArrayBuffer>);
        await this.#allow(file, size, undefined);
      }
    } finally {
      answer.discard();
    }
    return new Blob(parts);
  }

  async #allow(file: string, size: number, bytes: number | undefined): Promise<void> {
    if (size > MAX_FILE_BYTES) {
      throw new LanceError('limit', `The host ignores Range, and ${file} is too large to fetch whole. ${CURE}`, {
        file,
      });
    }
    if (size <= ASK_BYTES || this.#consents.get(file)) return;
    const consent = (await this.#confirm?.({ file, bytes })) ?? false;
    this.#consents.set(file, consent);
    if (!consent) throw declined(file);
  }

  #evict(newest: string): void {
    let kept = 0;
    for (const { size } of this.#files.values()) kept += size;
    for (const [file, { size }] of this.#files) {
      if (kept > KEPT_BYTES && size > 0 && file !== newest && this.#files.delete(file)) kept -= size;
    }
  }
}

function declined(file: string): LanceError {
  const cause = `The host ignores Range, so all of ${file} (over ${ASK_BYTES / MiB} MiB) would have to be downloaded`;
  return new LanceError('limit', `${cause}, which was not confirmed. ${CURE}`, { file });
}
