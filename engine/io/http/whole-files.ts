import { LanceError } from '../../errors.ts';
import { MiB } from '../../limits.ts';
import { abortable } from '../abort.ts';
import { BlobCache, MAX_WHOLE_FILE_BYTES } from '../blob-cache.ts';
import type { StoreAccess } from '../store-access.ts';
import { TransientError } from '../transient-error.ts';
import type { HttpAnswer } from './http-answer.ts';
import { refusePage } from './web-page.ts';

/** A download past this needs consent. */
const ASK_BYTES = 32 * MiB;
/** Scrolling cancels reads all the time, so a download stops only when nobody has waited for this long. */
const UNWANTED_MS = 5000;
const CURE =
  'Serve it from a host that answers Range requests uncompressed, or download the dataset and open the copy.';

/** The files of a host that gives no ranges. Each is downloaded once, whoever asks. */
export class WholeFiles {
  readonly #confirm: StoreAccess['confirmDownload'];
  readonly #files = new BlobCache();
  readonly #consents = new Map<string, boolean>();
  #waiting = 0;
  #lastWantedAt = 0;

  constructor(confirm: StoreAccess['confirmDownload']) {
    this.#confirm = confirm;
  }

  has(file: string): boolean {
    return this.#files.get(file) !== undefined;
  }

  /** `request` is called only if the file is neither here nor on its way. */
  async get(file: string, request: () => Promise<HttpAnswer>, signal?: AbortSignal): Promise<Blob> {
    const blob = this.#files.get(file) ?? this.#files.add(file, this.#receive(file, request));
    this.#waiting++;
    try {
      return await abortable(blob, signal);
    } finally {
      this.#waiting--;
      this.#lastWantedAt = performance.now();
    }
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
        if (this.#waiting === 0 && performance.now() - this.#lastWantedAt > UNWANTED_MS) {
          throw new TransientError(`The download of ${file} was given up. Try again.`, { file });
        }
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
    if (size > MAX_WHOLE_FILE_BYTES) {
      throw new LanceError('limit', `The host ignores Range, and ${file} is too large to fetch whole. ${CURE}`, {
        file,
      });
    }
    if (size <= ASK_BYTES || this.#consents.get(file)) return;
    const consent = (await this.#confirm?.({ file, bytes })) ?? false;
    this.#consents.set(file, consent);
    if (!consent) throw declined(file);
  }
}

function declined(file: string): LanceError {
  const cause = `The host ignores Range, so all of ${file} (over ${ASK_BYTES / MiB} MiB) would have to be downloaded`;
  return new LanceError('limit', `${cause}, which was not confirmed. ${CURE}`, { file });
}
