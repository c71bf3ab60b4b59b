import { invalid, LanceError } from '../../errors.ts';
import { impostorError, trailingText } from '../../io/file-signature.ts';
import { lastSegment } from '../../io/paths.ts';
import type { ListEntry, Store } from '../../io/store.ts';
import { RefusedError, unlessAbsent } from '../../io/store-errors.ts';
import { parseManifestName } from './manifest-name.ts';

const SAMPLE_BYTES = 64;
const OPEN_THE_FOLDER = 'Open the folder that has _versions and data in it.';

/** False if there is no such file. A file of another kind is an error that says what it is. */
export async function isDataFile(store: Store, file: string, signal?: AbortSignal): Promise<boolean> {
  const size = await unlessAbsent(store.size(file, { signal }));
  if (size === undefined) return false;
  const [head, tail] = await Promise.all([
    store.read(file, 0, Math.min(size, SAMPLE_BYTES), { signal }),
    store.read(file, Math.max(0, size - SAMPLE_BYTES), size, { signal }),
  ]);
  if (file.endsWith('.manifest')) {
    throw invalid(`${file} is a manifest, which holds no rows. ${OPEN_THE_FOLDER}`, { file });
  }
  if (trailingText(tail).endsWith('LANC')) return true;
  const impostor = impostorError(head, file);
  if (impostor) throw impostor;
  // A web host answers for a folder with its index page, and a bucket with an empty marker.
  if (store.remote && (size === 0 || /^\s*[<[]/.test(new TextDecoder().decode(head)))) return false;
  if (file.endsWith('.zip')) return false;
  if (file.endsWith('.lance')) {
    const message = `${file} is truncated or is not a Lance file: it does not end as one does. Copy it again.`;
    throw new LanceError('corrupt', message, { file, offset: size });
  }
  throw invalid(`${file} is not a Lance file. ${OPEN_THE_FOLDER}`, { file });
}

/** For a store without manifests: the data file that is all it holds, or else an error that says what it is. */
export async function loneDataFile(store: Store, failure: LanceError, signal?: AbortSignal): Promise<string> {
  const listed = (await store.list?.('', { signal }))?.entries;
  const entries = listed?.filter(({ name }) => !name.startsWith('.'));
  // A refusal is the likelier cause, unless a listing shows that there is no dataset to refuse.
  if (failure instanceof RefusedError && (!entries || entries.some(({ name }) => name === '_versions'))) throw failure;
  const mistake = describeMistake(lastSegment(store.location), entries);
  if (mistake) throw new LanceError('not-found', mistake);
  const [only, ...others] = entries ?? [];
  if (only && others.length === 0 && !only.isDirectory && (await isDataFile(store, only.name, signal)))
    return only.name;
  throw failure;
}

function describeMistake(folder: string, entries: ListEntry[] | undefined): string | undefined {
  const named = (suffix: string, isDirectory: boolean) =>
    (entries ?? []).filter((entry) => entry.isDirectory === isDirectory && entry.name.endsWith(suffix));
  const tables = named('.lance', true).map(({ name }) => name);
  if (tables.length > 0) {
    const some = `${tables.sort().slice(0, 5).join(', ')}${tables.length > 5 ? ' and more' : ''}`;
    return `This is a database folder, not one dataset. Open one of the tables in it: ${some}.`;
  }
  const dataFiles = named('.lance', false).length;
  if (dataFiles > 1 || (folder === 'data' && dataFiles > 0)) {
    return 'This is the data folder of a dataset: it has the files, but not the manifests that make a table of them. Open the folder above it, which has _versions in it.';
  }
  if (folder === 'data' && !entries) {
    return 'There is no Lance dataset at this address, which looks like the data folder of one. Open the folder above it, which has _versions in it.';
  }
  if (folder === '_versions' || (entries?.length !== 1 && entries?.some(({ name }) => parseManifestName(name)))) {
    return 'This is the _versions folder of a dataset. Open the folder above it.';
  }
  if (entries?.length !== 1 && named('.parquet', false).length > 0) {
    return 'This folder holds Parquet files, not a Lance dataset. Import them to turn them into one.';
  }
  if (named('_versions', true).length > 0) {
    return 'The _versions folder of this dataset holds no manifest. Copy the dataset again with all its files.';
  }
  if (entries?.some(({ name }) => name === '_transactions')) {
    return 'This dataset has lost its _versions folder; some tools skip names that start with "_". Copy it again with all its folders.';
  }
  return undefined;
}
