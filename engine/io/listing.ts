import { LanceError } from '../errors.ts';
import type { ListEntry, Listing, Store, StoreOptions } from './store.ts';

/** Ten million entries on S3. A host that goes on past this is going round in circles. */
const MAX_PAGES = 10_000;

/** Every page of a directory, from `first` if that has been read. Undefined if the host cannot list. */
export async function listAll(
  store: Store,
  directory: string,
  { signal, first }: StoreOptions & { first?: Listing } = {},
): Promise<ListEntry[] | undefined> {
  let page = first ?? (await store.list?.(directory, { signal }));
  const pages: ListEntry[][] = [];
  const tokens = new Set<string>();
  while (page) {
    pages.push(page.entries);
    const pageToken = page.nextPageToken;
    if (pageToken === undefined) return pages.flat();
    if (tokens.has(pageToken) || tokens.size >= MAX_PAGES) {
      const message = `The listing of ${store.location} never ends. Ask for a version by its number.`;
      throw new LanceError('limit', message, { file: directory });
    }
    tokens.add(pageToken);
    page = await store.list?.(directory, { signal, pageToken });
  }
  return undefined;
}

/** The direct children of a directory, for stores that keep one flat map of paths. */
export function childrenOf<T>(files: Map<string, T>, directory: string, sizeOf: (file: T) => number): Listing {
  const prefix = directory === '' ? '' : `${directory}/`;
  const children = new Map<string, ListEntry>();
  for (const [path, file] of files) {
    if (!path.startsWith(prefix)) continue;
    const [name, ...deeper] = path.slice(prefix.length).split('/');
    children.set(
      name,
      deeper.length > 0 ? { name, isDirectory: true } : { name, isDirectory: false, size: sizeOf(file) },
    );
  }
  return { entries: [...children.values()] };
}
