// Runs in a worker, which the main thread ends if a case hangs or eats memory.
import { parentPort, workerData } from 'node:worker_threads';
import { toArrowSchema, toRecordBatch } from '../../engine/arrow/to-arrow.ts';
import { LanceError } from '../../engine/errors.ts';
import { isBlob, someField } from '../../engine/file/read-types.ts';
import { MemoryStore } from '../../engine/io/memory-store.ts';
import { takeBlobs } from '../../engine/table/blobs/take-blobs.ts';
import { hasStableRowIds } from '../../engine/table/lineage/read-lineage.ts';
import { SYSTEM_COLUMNS } from '../../engine/table/lineage/system-columns.ts';
import { openSnapshot } from '../../engine/table/open-snapshot.ts';
import { scanRows } from '../../engine/table/scan.ts';
import { seededRandom } from '../support/seeded-random.ts';
import { checkArray } from './check-array.ts';
import { mutate } from './mutate.ts';
import { loadTargets } from './targets.ts';

/** A damaged count can make a table of billions of nulls, which is slow to read but no fault. */
const MAX_ROWS = 1500;
const MAX_COLUMNS = 12;

async function read(target, bytes, below) {
  const store = new MemoryStore(target.bare ? [['alone.lance', bytes]] : [...target.files, [target.path, bytes]]);
  const snapshot = await openSnapshot(store);
  const { fragmentStarts, fragments } = snapshot;
  const skip = below(Math.max(0, snapshot.fields.length - MAX_COLUMNS + 1));
  const fields = target.column
    ? snapshot.fields.filter(({ name }) => name === target.column)
    : [
        ...snapshot.fields.slice(skip, skip + MAX_COLUMNS),
        ...(hasStableRowIds(snapshot.manifest) ? SYSTEM_COLUMNS : []),
      ];
  const schema = toArrowSchema(fields);
  const check = (columns, length) => {
    for (const [i, field] of fields.entries()) checkArray(field, columns[i], length);
    toRecordBatch(schema, fields, columns, length);
  };
  const fragment = target.fragment ?? below(fragments.length);
  const [first, end] = [fragmentStarts[fragment], fragmentStarts[fragment + 1] ?? 0];
  if (first >= end) return;
  const rows = Array.from({ length: 4 }, () => first + below(end - first));
  if (below(3) === 0) check(await snapshot.take(fields, rows), rows.length);
  else {
    const start = below(2) ? first : Math.max(first, end - MAX_ROWS);
    const ranges = [{ start, end: Math.min(end, start + MAX_ROWS) }];
    for await (const batch of scanRows(snapshot, fields, { ranges })) check(batch.columns, batch.length);
  }
  for (const { name } of fields.filter((field) => someField(field, isBlob))) {
    for (const blob of await takeBlobs(snapshot, rows, { column: name })) await blob?.read();
  }
}

const groups = await loadTargets();
const { progress, end } = workerData;
for (; progress.seed[0] < end; progress.seed[0]++) {
  const seed = progress.seed[0];
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const group = groups[seed % groups.length];
  const target = group[below(group.length)];
  const bytes = mutate(target.files.get(target.path), target.region, random);
  progress.started[0] = 1;
  try {
    await read(target, bytes, below);
    progress.outcomes[0]++;
  } catch (error) {
    if (error instanceof LanceError) progress.outcomes[1]++;
    else parentPort.postMessage(`${seed} (${target.group}, ${target.fixture}, ${target.column}): ${error.stack}`);
  }
}
