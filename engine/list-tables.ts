import { openDataset } from './dataset.ts';
import { invalid, LanceError } from './errors.ts';
import { listAll } from './io/listing.ts';
import { openStore } from './io/open-store.ts';
import { joinPath } from './io/paths.ts';
import { RequestQueue } from './io/request-queue.ts';
import type { ListEntry, Store, StoreOptions } from './io/store.ts';
import type { StoreAccess } from './io/store-access.ts';
import { unlessAbsent } from './io/store-errors.ts';
import { subStore } from './io/sub-store.ts';
import { HINT_PATH } from './table/versions/manifest-name.ts';

export interface TableEntry {
  name: string;
  /** The namespaces that hold the table, outermost first. */
  namespace: string[];
  /** The table's folder, relative to the database. */
  path: string;
}

export interface TablePage {
  tables: TableEntry[];
  /** Pass it as `pageToken` for the next page. */
  nextPageToken?: string;
}

export interface ListTablesOptions extends StoreAccess, StoreOptions {
  /** The most tables in one page. 100 by default. */
  limit?: number;
  pageToken?: string;
}

const SUFFIX = '.lance';
/** A directory namespace keeps its tables and child namespaces as the rows of this dataset. */
const CATALOG = '__manifest';
const ID_SEPARATOR = '$';
const DEREGISTERED_MARK = '.lance-deregistered';

const idOf = ({ namespace, name }: TableEntry) => [...namespace, name].join(ID_SEPARATOR);

/** The tables of a LanceDB database folder or a directory namespace, in the order of their names. */
export async function listTables(source: string | URL | Store, options: ListTablesOptions = {}): Promise<TablePage> {
  const { limit = 100, pageToken = '', signal } = options;
  if (!(limit >= 1)) throw invalid(`"limit" is ${limit}. Give a number of 1 or more.`);
  const store = new RequestQueue().wrap(await openStore(source, options));
  const remaining = [...(await tablesById(store, signal))].filter(([id]) => id > pageToken);
  remaining.sort(([a], [b]) => (a < b ? -1 : 1));
  const page = remaining.slice(0, limit).map(([, table]) => table);
  const marks = await Promise.all(
    page.map(({ path }) => unlessAbsent(store.size(`${path}/${DEREGISTERED_MARK}`, { signal }))),
  );
  return {
    tables: page.filter((_, index) => marks[index] === undefined),
    nextPageToken: remaining.length > page.length ? idOf(page[page.length - 1]) : undefined,
  };
}

async function tablesById(store: Store, signal?: AbortSignal): Promise<Map<string, TableEntry>> {
  const entries = await listAll(store, '', { signal });
  const has = (folder: string) => entries?.some(({ name }) => name === folder);
  const hasCatalog =
    has(CATALOG) ?? (await unlessAbsent(store.size(`${CATALOG}/${HINT_PATH}`, { signal }))) !== undefined;
  if (!entries && !hasCatalog) {
    throw new LanceError('not-found', `${store.location} does not list its files. Open a table by its own address.`);
  }
  let tables = [...tablesAmong(entries, ''), ...(hasCatalog ? await catalogTables(store, signal) : [])];
  // Hugging Face repositories keep one table for each split under data/.
  if (tables.length === 0 && has('data')) tables = tablesAmong(await listAll(store, 'data', { signal }), 'data');
  return new Map(tables.map((table) => [idOf(table), table]));
}

function tablesAmong(entries: ListEntry[] | undefined, folder: string): TableEntry[] {
  return (entries ?? [])
    .filter(({ name, isDirectory }) => isDirectory && name.endsWith(SUFFIX))
    .map(({ name }) => ({ name: name.slice(0, -SUFFIX.length), namespace: [], path: joinPath(folder, name) }));
}

async function catalogTables(store: Store, signal?: AbortSignal): Promise<TableEntry[]> {
  const catalog = await openDataset(subStore(store, CATALOG), { signal });
  const tables: TableEntry[] = [];
  for await (const batch of catalog.scan({ columns: ['object_id', 'object_type', 'location'], signal })) {
    for (const { object_id: id, object_type: type, location: path } of batch) {
      if (type !== 'table' || typeof path !== 'string' || path.split('/').includes('..')) continue;
      const namespace = String(id).split(ID_SEPARATOR);
      tables.push({ name: namespace.pop() ?? '', namespace, path });
    }
  }
  return tables;
}
