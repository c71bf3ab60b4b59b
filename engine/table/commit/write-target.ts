import * as proto from '../../../proto/generated/table.js';
import { invalid } from '../../errors.ts';
import { type DecodeRunner, runDecodeJob } from '../../file/decode-job.ts';
import type { WritableFormat } from '../../file/write/settings.ts';
import { DatasetIo } from '../../io/dataset-io.ts';
import { listAll } from '../../io/listing.ts';
import { openStore } from '../../io/open-store.ts';
import type { Store } from '../../io/store.ts';
import { flagOf } from '../feature-flags.ts';
import { snapshotOf } from '../open-snapshot.ts';
import type { Snapshot } from '../snapshot.ts';
import { manifestPath } from '../versions/manifest-name.ts';
import { checkOut } from './check-out.ts';
import { asWritable, checkWritable, type OpenTable } from './writable.ts';

/** A path in Node, a writable store, or an open dataset. */
export type WriteTarget = string | URL | Store | OpenTable;

interface TargetOptions {
  format?: WritableFormat;
  stableRowIds?: boolean;
  decode?: DecodeRunner;
  signal?: AbortSignal;
}

/** What comes before version 1: no columns and no rows, but the settings that the table will have. */
function versionZero(given: Store, { format = '2.2', stableRowIds, decode = runDecodeJob }: TargetOptions) {
  const io = new DatasetIo();
  const store = io.queue.wrap(given);
  const flags = stableRowIds ? flagOf('stable row ids') : 0n;
  const message = new proto.Manifest({
    readerFeatureFlags: flags,
    writerFeatureFlags: flags,
    dataFormat: { fileFormat: 'lance', version: format },
  });
  const name = { version: 0, naming: 'v2' } as const;
  const file = { path: manifestPath(name), bytes: new Uint8Array(0) };
  const location = { store, root: store, access: {}, manifest: { ...name, ...file, guessed: false, notices: [] } };
  return snapshotOf(io, location, { ...file, message, fields: [], declaredFields: [], metadata: {} }, { decode });
}

/** The newest version at a target, or version 0 where there is no table yet. */
export async function openTarget(target: WriteTarget, options: TargetOptions): Promise<Snapshot> {
  const { signal } = options;
  if (typeof target === 'object' && target !== null && 'snapshot' in target) {
    checkWritable(target.snapshot);
    return checkOut(target.snapshot, { signal });
  }
  const store = asWritable(await openStore(target));
  if (!(await listAll(store, '_versions', { signal }))) {
    throw invalid(`${store.location} cannot list its files. Give the store a "list" method.`);
  }
  return checkOut(await versionZero(store, options), { signal });
}
