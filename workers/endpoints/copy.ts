// Makes a local dataset from the open one, which is never changed.
import { LanceError } from '../../engine/errors.ts';
import { isWritable } from '../../engine/io/store.ts';
import { featureRefusal, formatOf, WRITE_FORMATS, writeRefusal } from '../../engine/table/commit/writable.ts';
import type { WriteProgress } from '../../engine/table/commit/write-progress.ts';
import type { Snapshot } from '../../engine/table/snapshot.ts';
import { manifestPath } from '../../engine/table/versions/manifest-name.ts';
import type { Call } from '../call.ts';
import type { DatasetSource } from '../sources/source.ts';
import { throttled } from '../throttle.ts';
import { describeSource, heldSources } from '../workspace/open-local.ts';
import { openWorkspace } from '../workspace/open-workspace.ts';

/** `convert`: only a full rewrite of its rows can be changed, for the `reason` given. */
export type Writability = { status: 'writable' | 'copy' } | { status: 'convert'; reason: string };

function obstacleOf({ location, manifest }: Snapshot): string | undefined {
  if (location.dataFile !== undefined) return 'This is a bare data file, which has no versions to add to.';
  const format = formatOf(manifest);
  if (!WRITE_FORMATS.includes(format)) {
    return `This table is in ${format === '0.1' ? 'the legacy file format' : `file format ${format}`}, which Lancelet does not write.`;
  }
  const isSpread = manifest.message.basePaths.length > 0 || location.branch !== undefined;
  if (isSpread && !isWritable(location.store)) return 'This is a branch or a clone, whose files lie in several places.';
  return featureRefusal(manifest)?.message;
}

export function writability({ dataset: { snapshot } }: Call): Writability {
  const reason = obstacleOf(snapshot);
  return reason ? { status: 'convert', reason } : { status: writeRefusal(snapshot) ? 'copy' : 'writable' };
}

/** Stores nothing but the open version's manifest. Resolves to the copy's name. */
export async function workOnCopy(
  { dataset: { snapshot } }: Call,
  source: DatasetSource,
  name: string,
): Promise<string> {
  const { version, fragments, location } = snapshot;
  const found = location.manifest;
  const obstacle = obstacleOf(snapshot);
  if (obstacle || !found) throw new LanceError('unsupported', `${obstacle} Convert a copy.`);
  const file = fragments.flatMap(({ files }) => files).find(({ baseId }) => baseId === undefined);
  const manifest = manifestPath(found);
  const copied = { ...describeSource(source), version, manifest, witness: file && `data/${file.path}` };
  const entry = await (await openWorkspace()).create(name, (store) => store.put(manifest, found.bytes), {
    source: copied,
  });
  heldSources.set(entry.id, source);
  return entry.name;
}

/** Writes every row again. Resolves to the new dataset's name. */
export async function convert(
  { dataset: { snapshot }, signal, progress }: Call<WriteProgress>,
  name: string,
): Promise<string> {
  const [{ writeTable }, { copyRows }, { onPool }] = await Promise.all([
    import('../../engine/table/commit/write-table.ts'),
    import('../../engine/table/commit/copy-rows.ts'),
    import('../workspace/on-pool.ts'),
  ]);
  const rows = { ...copyRows(snapshot, { signal }), totalRows: snapshot.rowCount };
  const options = { ...onPool, signal, onProgress: throttled(progress) };
  return (await (await openWorkspace()).create(name, (store) => writeTable(store, rows, options), { signal })).name;
}
