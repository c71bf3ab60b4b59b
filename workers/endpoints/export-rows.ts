// Takes the rows of the grid out of the viewer.
import type { RowRange } from '../../engine/arrow/array-data.ts';
import { LanceError } from '../../engine/errors.ts';
import { fillSink } from '../../engine/io/opfs/fill-sink.ts';
import { writeExport } from '../../engine/io/opfs/leftovers.ts';
import { pickedFileSink } from '../../engine/io/opfs/picked-files.ts';
import type { FileSink } from '../../engine/io/store.ts';
import { estimatePass } from '../../engine/query/estimate.ts';
import { chosenRows, type OffsetBatch } from '../../engine/query/export/chosen-rows.ts';
import { pythonSnippet, type SnippetView } from '../../engine/query/export/python-snippet.ts';
import { type FileFormat, type FileProgress, writeFile } from '../../engine/query/export/write-file.ts';
import type { WriteProgress } from '../../engine/table/commit/write-progress.ts';
import type { Call } from '../call.ts';
import { foundRows } from '../find/found-rows.ts';
import { DISTANCE_FIELD, type Query } from '../find/query.ts';
import { type Found, filterTextOf, metricOf } from '../find/run-query.ts';
import { readSimilarTo } from '../find/similar-to.ts';
import { type DatasetSource, publicUrl, sourceName } from '../sources/source.ts';
import { throttled } from '../throttle.ts';
import { fieldNamed } from '../values/read-column.ts';
import { onPool } from '../workspace/on-pool.ts';
import { openWorkspace } from '../workspace/open-workspace.ts';

/** Positions among the rows that a query found, or among the table's own. */
export interface RowChoice extends RowRange {
  foundId?: number;
  columns: string[];
}

const OFFSETS_AT_ONCE = 2 ** 16;
/** Where the browser gives no storage, as in a sandboxed frame, the file is put together in memory. */
const MAX_FILE_IN_MEMORY = 256 * 2 ** 20;
const BUCKET = /^(s3|gs|az|abfss?|hf):\/\//i;

function* offsetBatches(found: Found, { start, end }: RowRange): Generator<OffsetBatch> {
  for (let at = start; at < end; at += OFFSETS_AT_ONCE) {
    const stop = Math.min(end, at + OFFSETS_AT_ONCE);
    yield { offsets: found.offsets(at, stop), extra: found.distances?.subarray(at, stop) };
  }
}

function tableOf({ dataset, signal }: Call<never>, { foundId, columns, start, end }: RowChoice) {
  const found = foundId === undefined ? undefined : foundRows(dataset, foundId);
  const hasDistance = found?.distances !== undefined && columns.includes(DISTANCE_FIELD.name);
  const stored = columns.filter((name) => !hasDistance || name !== DISTANCE_FIELD.name);
  const fields = stored.map((name) => fieldNamed(dataset, name));
  const rows = found ? offsetBatches(found, { start, end }) : { start, end };
  return chosenRows(dataset.snapshot, fields, rows, { extra: hasDistance ? DISTANCE_FIELD : undefined, signal });
}

async function inMemory(fill: (sink: Pick<FileSink, 'write'>) => Promise<void>): Promise<Blob> {
  const parts: Blob[] = [];
  let size = 0;
  await fill({
    async write(bytes) {
      size += bytes.length;
      if (size > MAX_FILE_IN_MEMORY) {
        throw new LanceError(
          'limit',
          'Without storage, an export ends at 256 MiB. Open the viewer in a tab of its own.',
        );
      }
      parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
    },
  });
  return new Blob(parts);
}

/** Without a `picked` file, resolves to one that the page can offer as a download. */
export async function toFile(
  call: Call<FileProgress>,
  rows: RowChoice,
  format: FileFormat,
  picked?: FileSystemFileHandle,
) {
  const options = { signal: call.signal, onProgress: throttled(call.progress) };
  const table = tableOf(call, rows);
  const fill = async (sink: Pick<FileSink, 'write'>) => void (await writeFile(table, format, sink, options));
  if (picked) return void (await fillSink(await pickedFileSink(picked), fill));
  const workspace = await openWorkspace().catch(() => undefined);
  return workspace ? writeExport(workspace, fill) : inMemory(fill);
}

/** Resolves to the new dataset's name. */
export async function toWorkspace(call: Call<WriteProgress>, rows: RowChoice, name: string): Promise<string> {
  const { signal } = call;
  const { writeTable } = await import('../../engine/table/commit/write-table.ts');
  const table = { ...tableOf(call, rows), totalRows: rows.end - rows.start };
  const options = { ...onPool, signal, onProgress: throttled(call.progress) };
  const workspace = await openWorkspace();
  return (await workspace.create(name, (store) => writeTable(store, async () => table, options), { signal })).name;
}

export function snippet({ dataset }: Call, source: DatasetSource, query: Query, columns: string[]): string {
  const { version, location, fields } = dataset.snapshot;
  const { similar, sort } = query;
  const isReachable = source.kind === 'url' && BUCKET.test(source.url);
  const { endpoint, region } = (isReachable && source.access) || {};
  const isEveryColumn = columns.length === fields.length && columns.every((name, at) => name === fields[at].name);
  const view: SnippetView = {
    address: isReachable
      ? publicUrl(source.url).replace(/\?.*/s, '')
      : `${sourceName(source).replace(/(\.lance)?(\.zip)?$/i, '')}.lance`,
    isReachable,
    storageOptions: { endpoint: endpoint && publicUrl(endpoint), region },
    version,
    branch: location.branch,
    columns: isEveryColumn ? undefined : columns,
    filter: filterTextOf(dataset, query),
    sort,
    nearest: similar && {
      column: similar.column,
      to: readSimilarTo(similar.to),
      metric: metricOf(similar.metric),
      k: similar.count,
    },
  };
  return pythonSnippet(view);
}

/** About what these columns take in the whole table. */
export async function columnBytes({ dataset: { snapshot }, signal }: Call, columns: string[]) {
  const fields = snapshot.fields.filter(({ name }) => columns.includes(name));
  const { bytes } = await estimatePass(snapshot, { fields, signal });
  return { bytes, isRemote: snapshot.location.store.remote === true };
}
