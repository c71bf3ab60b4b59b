// The local datasets of one origin. docs/workspace.md describes the layout, which is a stored format.

import { encodeText } from '../../arrow/text/byte-text.ts';
import { invalid, LanceError } from '../../errors.ts';
import type { StoreOptions } from '../store.ts';
import { unlessAbsent } from '../store-errors.ts';
import {
  bytesIn,
  childrenIn,
  type Folder,
  folderAt,
  remove,
  storageError,
  storageRoot,
  unlessMissing,
} from './handles.ts';
import { ifUnused, NAMES_LOCK, withShared, writerLock } from './locks.ts';
import { OpfsStore } from './opfs-store.ts';

/** A viewer that another origin has framed is a guest, and is kept apart from the user's own datasets. */
const LAYOUT_ROOTS = { own: 'lancelet/v1', guest: 'lancelet/v1/guest' };
const ENTRY = 'entry.json';
const MAX_NAME_LENGTH = 100;

/** What a copy reads its unchanged files from. It never holds a credential. */
export interface CopySource {
  /** Absent for dropped files. */
  url?: string;
  endpoint?: string;
  region?: string;
  name: string;
  version: number;
  /** The source's manifest of that version, of which the copy has its own. */
  manifest: string;
  /** A file by which the source is recognised; none if that version has no rows. */
  witness?: string;
}

export interface Entry {
  id: string;
  name: string;
  /** In milliseconds since 1970. */
  createdAt: number;
  source?: CopySource;
}

const guarded = <T>(work: () => Promise<T>) => work().catch((error) => Promise.reject(storageError(error)));

/** A name also names a zip file and a folder, on any system. */
function checkName(name: string): string {
  const trimmed = name.trim().normalize();
  if (trimmed.length <= MAX_NAME_LENGTH && /^[^./\\:*?"<>|\p{Cc}][^/\\:*?"<>|\p{Cc}]*$/u.test(trimmed)) return trimmed;
  const rule = `Give it 1 to ${MAX_NAME_LENGTH} characters, with no dot at the start and none of / \\ : * ? " < > |.`;
  throw invalid(`A dataset cannot have this name. ${rule}`);
}

export function freeName(wanted: string, entries: Entry[]): string {
  const base =
    wanted
      .replace(/[/\\:*?"<>|\p{Cc}]/gu, '_')
      .slice(0, MAX_NAME_LENGTH - 6)
      .replace(/^[.\s]+/, '')
      .trim()
      .normalize() || 'dataset';
  let name = base;
  for (let n = 2; entries.some((entry) => entry.name === name); n++) name = `${base}-${n}`;
  return name;
}

export class Workspace {
  private constructor(
    private readonly root: Folder,
    private readonly layoutRoot: string,
  ) {}

  /** Rejects with the reason where the browser gives no storage. It writes nothing, so it works on a full disk. */
  static async open(area: keyof typeof LAYOUT_ROOTS): Promise<Workspace> {
    return new Workspace(await storageRoot(), LAYOUT_ROOTS[area]);
  }

  folder(name: 'datasets' | 'exports', create = false): Promise<Folder | undefined> {
    return guarded(() => unlessMissing(folderAt(this.root, `${this.layoutRoot}/${name}`, create)));
  }

  async folders(): Promise<Folder[]> {
    const children = await guarded(async () => childrenIn(await this.folder('datasets')));
    return children.filter((child) => child.kind === 'directory');
  }

  async entries(): Promise<Entry[]> {
    const entries = await Promise.all((await this.folders()).map((folder) => this.entryIn(folder)));
    return entries.filter((entry) => entry !== undefined).sort((a, b) => b.createdAt - a.createdAt);
  }

  /** Undefined for a dataset that is not finished, or half deleted. */
  async entryIn(folder: Folder): Promise<Entry | undefined> {
    const id = folder.name;
    const bytes = await unlessAbsent(new OpfsStore({ id, location: id, folder, staging: folder }).readAll(ENTRY));
    if (!bytes) return undefined;
    try {
      const { name, createdAt, source } = JSON.parse(new TextDecoder().decode(bytes));
      return { id, name: checkName(name), createdAt: Number(createdAt) || 0, source };
    } catch {
      // Its files may be whole, so it must stay within reach and out of the leftovers.
      return { id, name: `recovered-${id.slice(0, 8)}`, createdAt: 0 };
    }
  }

  async find(name: string): Promise<Entry> {
    const entry = (await this.entries()).find((each) => each.name === name.normalize());
    if (entry) return entry;
    const message = `This browser has no dataset named "${name}". Local datasets stay in the browser that made them. Open another, or import it again.`;
    throw new LanceError('not-found', message);
  }

  /** The files that the dataset has of its own. */
  store({ id, name }: Pick<Entry, 'id' | 'name'>, part: 'files' | '' = 'files'): Promise<OpfsStore> {
    const at = (path: string) => folderAt(this.root, `${this.layoutRoot}/datasets/${id}/${path}`);
    return guarded(
      async () => new OpfsStore({ id, location: name, folder: await at(part), staging: await at('staging') }),
    );
  }

  bytesOf({ id }: Entry): Promise<number> {
    return folderAt(this.root, `${this.layoutRoot}/datasets/${id}/files`).then(bytesIn, () => 0);
  }

  /** The dataset appears only once `fill` has succeeded. If the name was taken meanwhile, it gets a number. */
  async create(
    wanted: string,
    fill: (store: OpfsStore) => Promise<unknown>,
    { source, signal }: StoreOptions & { source?: CopySource } = {},
  ): Promise<Entry> {
    const draft: Entry = { id: crypto.randomUUID(), name: checkName(wanted), createdAt: Date.now(), source };
    await this.#checkFree(draft);
    const datasets = (await this.folder('datasets', true)) as Folder;
    return withShared(writerLock(draft.id), async () => {
      try {
        for (const part of ['files', 'staging']) await folderAt(datasets, `${draft.id}/${part}`, true);
        await fill(await this.store(draft));
        return await navigator.locks.request(NAMES_LOCK, async () => {
          signal?.throwIfAborted();
          const others = await this.entries();
          const isTaken = others.some(({ name }) => name === draft.name);
          return this.#save({ ...draft, name: isTaken ? freeName(draft.name, others) : draft.name });
        });
      } catch (error) {
        await remove(datasets, draft.id).catch(() => {});
        throw storageError(error);
      }
    });
  }

  change(id: string, change: Partial<Pick<Entry, 'name' | 'source'>>): Promise<Entry> {
    return navigator.locks.request(NAMES_LOCK, async () => {
      const old = (await this.entries()).find((entry) => entry.id === id);
      if (!old) throw storageError(new DOMException('', 'NotFoundError'));
      const entry = { ...old, ...change, name: checkName(change.name ?? old.name) };
      await this.#checkFree(entry);
      return this.#save(entry);
    });
  }

  /** The entry goes first, so that whatever stays behind is a leftover and no broken dataset. */
  async delete({ id, name }: Entry): Promise<void> {
    const isDone = await ifUnused(writerLock(id), () =>
      guarded(async () => {
        const datasets = (await this.folder('datasets')) as Folder;
        await remove(await folderAt(datasets, id), ENTRY);
        await remove(datasets, id).catch(() => {});
        return true;
      }),
    );
    if (!isDone)
      throw new LanceError(
        'conflict',
        `"${name}" is being written, perhaps in another tab. Delete it when that is done.`,
      );
  }

  async #checkFree({ id, name }: Entry): Promise<void> {
    if (!(await this.entries()).some((other) => other.name === name && other.id !== id)) return;
    throw new LanceError('conflict', `There is already a local dataset named "${name}". Choose another name.`);
  }

  async #save(entry: Entry): Promise<Entry> {
    const { id: _, ...stored } = entry;
    await (await this.store(entry, '')).put(ENTRY, encodeText(JSON.stringify(stored)));
    return entry;
  }
}
