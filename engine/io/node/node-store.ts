import { isAbort, LanceError } from '../../errors.ts';
import { checkPath } from '../paths.ts';
import type { FileSink, ListEntry, Listing, StoreOptions, WritableStore } from '../store.ts';
import { checkFileSize, checkRange, endsEarly, missingFile, unlessAbsent } from '../store-errors.ts';
import { OpenFiles } from './open-files.ts';

const MISSING = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG'];
const FULL = ['ENOSPC', 'EDQUOT'];
/** What FAT and some network file systems answer to a hard link. */
const NO_LINKS = ['EPERM', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS'];

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? '';

/** A folder on this machine. It need not exist until something is written. */
export class NodeStore implements WritableStore {
  readonly location: string;
  readonly #fs = process.getBuiltinModule('node:fs');
  readonly #path = process.getBuiltinModule('node:path');
  readonly #files = new OpenFiles();

  constructor(folder: string) {
    this.location = this.#path.resolve(folder);
  }

  async read(path: string, start: number, end: number, options?: StoreOptions): Promise<Uint8Array> {
    options?.signal?.throwIfAborted();
    checkRange(path, start, end);
    return this.#at(path, (file) =>
      this.#files.use(file, async (open) => {
        if (end > open.size) throw await endsEarly(this, path, { size: open.size, end });
        const bytes = await this.#files.read(open, start, end);
        if (bytes.length < end - start) throw await endsEarly(this, path, { size: start + bytes.length, end });
        return bytes;
      }),
    );
  }

  async readAll(path: string, options?: StoreOptions & { maxBytes?: number }): Promise<Uint8Array> {
    options?.signal?.throwIfAborted();
    return this.#at(path, (file) => {
      // Files that are read whole, such as hints and tags, are the ones that get replaced.
      this.#files.forget(file);
      return this.#files.use(file, (open) => {
        checkFileSize(path, open.size, options?.maxBytes);
        return this.#files.read(open, 0, open.size);
      });
    });
  }

  async size(path: string, options?: StoreOptions): Promise<number> {
    options?.signal?.throwIfAborted();
    return this.#at(path, (file) => this.#files.use(file, async (open) => open.size));
  }

  /** Entries have no size, which would cost a system call each. */
  async list(directory: string, options?: StoreOptions): Promise<Listing> {
    options?.signal?.throwIfAborted();
    const listing = this.#at(directory, async (folder) =>
      this.#fs.readdirSync(folder, { withFileTypes: true }).map((entry): ListEntry => {
        const target = entry.isSymbolicLink()
          ? this.#fs.statSync(this.#path.join(folder, entry.name), { throwIfNoEntry: false })
          : entry;
        return { name: entry.name, isDirectory: target?.isDirectory() ?? false };
      }),
    );
    return { entries: (await unlessAbsent(listing)) ?? [] };
  }

  async create(path: string): Promise<FileSink> {
    const handle = await this.#change(path, (file) => this.#fs.promises.open(file, 'w'));
    return {
      write: (bytes) => this.#at(path, () => handle.writeFile(bytes)),
      close: () => this.#at(path, () => handle.close()),
      abort: () => handle.close().then(() => this.delete(path)),
    };
  }

  put(path: string, bytes: Uint8Array): Promise<void> {
    return this.#publish(path, bytes, this.#fs.promises.rename);
  }

  putIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
    const { link, copyFile } = this.#fs.promises;
    return this.#publish(path, bytes, async (draft, file) => {
      try {
        await link(draft, file).catch((error) => {
          if (!NO_LINKS.includes(codeOf(error))) throw error;
          return copyFile(draft, file, this.#fs.constants.COPYFILE_EXCL);
        });
        return true;
      } catch (error) {
        if (codeOf(error) === 'EEXIST') return false;
        throw error;
      }
    });
  }

  delete(path: string): Promise<void> {
    return this.#at(path, (file) => {
      this.#files.forget(file);
      return this.#fs.promises.rm(file, { force: true });
    });
  }

  /** Writes a draft beside the file, so that the file itself appears whole or not at all. */
  #publish<T>(path: string, bytes: Uint8Array, move: (draft: string, file: string) => Promise<T>): Promise<T> {
    return this.#change(path, async (file) => {
      const draft = this.#path.join(this.#path.dirname(file), `.tmp-${crypto.randomUUID()}`);
      try {
        await this.#fs.promises.writeFile(draft, bytes);
        return await move(draft, file);
      } finally {
        this.#files.forget(file);
        await this.#fs.promises.rm(draft, { force: true });
      }
    });
  }

  #change<T>(path: string, work: (file: string) => Promise<T>): Promise<T> {
    return this.#at(path, async (file) => {
      await this.#fs.promises.mkdir(this.#path.dirname(file), { recursive: true });
      this.#files.forget(file);
      return work(file);
    });
  }

  async #at<T>(path: string, work: (file: string) => Promise<T>): Promise<T> {
    try {
      return await work(this.#path.join(this.location, checkPath(path)));
    } catch (error) {
      if (error instanceof LanceError || isAbort(error)) throw error;
      const code = codeOf(error);
      if (MISSING.includes(code)) throw missingFile(this.location, path);
      const [kind, cure] = FULL.includes(code)
        ? (['limit', 'Free some disk space.'] as const)
        : (['invalid-input', 'Check the folder and its permissions.'] as const);
      const message = `Cannot use ${path} in ${this.location} (${code || error}). ${cure}`;
      throw new LanceError(kind, message, { file: path, cause: error });
    }
  }
}
