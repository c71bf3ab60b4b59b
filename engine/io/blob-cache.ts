/** A browser may move Blobs to disk. The newest stays even if it alone is larger. */
const KEPT_BYTES = 1024 * 2 ** 20;

/** The largest file that is ever held whole. */
export const MAX_WHOLE_FILE_BYTES = 2 * KEPT_BYTES;

/** Whole files that cost a download or an unpacking, least recently used first. Failures are not kept. */
export class BlobCache {
  readonly #files = new Map<string, { blob: Promise<Blob>; size: number }>();

  get(file: string): Promise<Blob> | undefined {
    const entry = this.#files.get(file);
    if (entry && this.#files.delete(file)) this.#files.set(file, entry);
    return entry?.blob;
  }

  add(file: string, blob: Promise<Blob>): Promise<Blob> {
    const entry = { blob, size: 0 };
    this.#files.set(file, entry);
    blob.then(
      ({ size }) => {
        entry.size = size;
        this.#evict(file);
      },
      () => this.#files.delete(file),
    );
    return blob;
  }

  #evict(newest: string): void {
    let kept = 0;
    for (const { size } of this.#files.values()) kept += size;
    for (const [file, { size }] of this.#files) {
      if (kept > KEPT_BYTES && size > 0 && file !== newest && this.#files.delete(file)) kept -= size;
    }
  }
}

export async function readBlob(blob: Blob, start: number, end: number): Promise<Uint8Array> {
  return new Uint8Array(await blob.slice(start, end).arrayBuffer());
}
