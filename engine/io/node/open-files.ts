/** Well under the smallest common limit on descriptors, 256 on macOS. */
const MAX_IDLE_FILES = 32;
/** Under this, a trip through Node's thread pool takes longer than the copy from the page cache. */
const BLOCKING_READ_BYTES = 256 * 1024;
/** Node refuses a single read of 2 GiB. */
const MAX_READ_BYTES = 2 ** 30;

export interface OpenFile {
  descriptor: number;
  size: number;
  readers: number;
}

/** Shares a descriptor among a burst of reads, and closes it on the next turn of the event loop. */
export class OpenFiles {
  readonly #fs = process.getBuiltinModule('node:fs');
  readonly #files = new Map<string, OpenFile>();
  #sweepIsDue = false;

  async use<T>(path: string, work: (file: OpenFile) => Promise<T>): Promise<T> {
    const file = this.#files.get(path) ?? this.#open(path);
    file.readers++;
    try {
      return await work(file);
    } finally {
      file.readers--;
      if (this.#files.get(path) === file) this.#sweepSoon();
      else if (file.readers === 0) this.#fs.closeSync(file.descriptor);
    }
  }

  /** Fewer bytes than asked for if the file has shrunk. */
  async read({ descriptor }: OpenFile, start: number, end: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Buffer.allocUnsafeSlow(end - start).buffer);
    for (let filled = 0; filled < bytes.length; ) {
      const length = Math.min(bytes.length - filled, MAX_READ_BYTES);
      const count =
        length < BLOCKING_READ_BYTES
          ? this.#fs.readSync(descriptor, bytes, filled, length, start + filled)
          : await new Promise<number>((resolve, reject) =>
              this.#fs.read(descriptor, bytes, filled, length, start + filled, (error, read) =>
                error ? reject(error) : resolve(read),
              ),
            );
      if (count === 0) return bytes.slice(0, filled);
      filled += count;
    }
    return bytes;
  }

  /** The next read opens the file anew. */
  forget(path: string): void {
    const file = this.#files.get(path);
    this.#files.delete(path);
    if (file?.readers === 0) this.#fs.closeSync(file.descriptor);
  }

  #open(path: string): OpenFile {
    if (this.#files.size >= MAX_IDLE_FILES) this.#sweep();
    // Without O_NONBLOCK, opening a named pipe would wait for ever.
    const { O_RDONLY, O_NONBLOCK = 0 } = this.#fs.constants;
    const descriptor = this.#fs.openSync(path, O_RDONLY | O_NONBLOCK);
    const stats = this.#fs.fstatSync(descriptor);
    if (!stats.isFile()) {
      this.#fs.closeSync(descriptor);
      throw Object.assign(new Error('not a regular file'), { code: 'EISDIR' });
    }
    const file = { descriptor, size: stats.size, readers: 0 };
    this.#files.set(path, file);
    return file;
  }

  #sweepSoon(): void {
    if (this.#sweepIsDue) return;
    this.#sweepIsDue = true;
    setImmediate(() => {
      this.#sweepIsDue = false;
      this.#sweep();
    });
  }

  #sweep(): void {
    for (const [path, file] of this.#files) if (file.readers === 0) this.forget(path);
  }
}
