// Deleting rewrites no data file: each fragment that loses rows gets a new list of its deleted ones.
import { Field, makeData, RecordBatch, Schema, Struct, Table, tableToIPC, Uint32 } from 'apache-arrow';
import type { RowRange } from '../../arrow/array-data.ts';
import { countRows, rangesOf, splitRanges } from '../../arrow/ranges.ts';
import { encodeRoaring } from '../../encodings/roaring.ts';
import { invalid, isNotFound } from '../../errors.ts';
import type { StoreOptions } from '../../io/store.ts';
import { toPhysicalRanges } from '../deletions.ts';
import type { Fragment } from '../fragment.ts';
import { indicesOf } from '../manifest.ts';
import type { Snapshot } from '../snapshot.ts';
import { checkOut } from './check-out.ts';
import { commit } from './commit.ts';
import { amend, type Draft, type FragmentMessage } from './next-manifest.ts';
import { type PendingWrite, withPendingWrite } from './pending-write.ts';
import { readTransaction } from './read-transaction.ts';
import { checkWritable, type OpenTable } from './writable.ts';
import { conflict } from './write-errors.ts';

/** From here on a bitmap is the smaller file. */
const BITMAP_FROM_ROWS = 5000;
/** After these, a row that is no longer where it was has been deleted, and not moved. */
const MOVES_NO_ROWS = ['append', 'delete', 'createIndex', 'reserveFragments', 'updateConfig', 'merge', 'project'];

export interface DeleteOptions extends StoreOptions {
  /** The filter that chose the rows, for the table's history. */
  predicate?: string;
}

interface Doomed {
  fragment: Fragment;
  /** Physical rows. */
  ranges: RowRange[];
}

/** The same id is not enough: an overwrite by an older Lance starts the ids again. */
function holdsSameRows(before: Fragment, now: Fragment | undefined): now is Fragment {
  if (now?.physicalRows !== before.physicalRows) return false;
  return before.files.some(({ path }) => now.files.some((file) => file.path === path));
}

async function locate(snapshot: Snapshot, offsets: Iterable<number | bigint>, signal?: AbortSignal) {
  if (!(Symbol.iterator in Object(offsets)) || typeof offsets === 'string') {
    throw invalid('Give the offsets of the rows to delete as an array of numbers.');
  }
  const rows = Float64Array.from(offsets, (offset) => {
    const row = typeof offset === 'bigint' ? Number(offset) : offset;
    snapshot.checkRow(row);
    return row;
  });
  const doomed: Doomed[] = [];
  for (const { index, ranges } of splitRanges(rangesOf(rows.sort()), snapshot.fragmentStarts)) {
    const fragment = snapshot.fragments[index];
    doomed.push({ fragment, ranges: toPhysicalRanges(await snapshot.reader(fragment).deletedRows(signal), ranges) });
  }
  return doomed;
}

async function checkNoRowMoved(base: Snapshot, newest: Snapshot, signal?: AbortSignal): Promise<void> {
  const moved = () => conflict(`Another writer moved or changed some of these rows by version ${newest.version}.`);
  if (newest.version <= base.version) throw moved();
  for (let version = base.version + 1; version <= newest.version; version++) {
    const { manifest } = await checkOut(newest, { version, signal }).catch((error) => {
      throw isNotFound(error) ? moved() : error;
    });
    const transaction = await readTransaction(base.location.store, manifest, { signal });
    if (!MOVES_NO_ROWS.includes(transaction?.operation ?? '')) throw moved();
  }
}

function union(deleted: Uint32Array, ranges: RowRange[]): Uint32Array {
  const rows = new Uint32Array(deleted.length + countRows(ranges));
  rows.set(deleted);
  let at = deleted.length;
  for (const { start, end } of ranges) for (let row = start; row < end; row++) rows[at++] = row;
  return rows.sort().filter((row, i, sorted) => row !== sorted[i - 1]);
}

function arrowFile(rows: Uint32Array): Uint8Array {
  const schema = new Schema([new Field('row_id', new Uint32(), false)]);
  const children = [makeData({ type: new Uint32(), length: rows.length, data: rows })];
  const data = makeData({ type: new Struct(schema.fields), length: rows.length, children });
  return tableToIPC(new Table(new RecordBatch(schema, data)), 'file');
}

async function writeDeletionFile(write: PendingWrite, fragmentId: number, readVersion: number, rows: Uint32Array) {
  const isBitmap = rows.length >= BITMAP_FROM_ROWS;
  const randomId = BigInt(`0x${write.id}`);
  const path = `_deletions/${fragmentId}-${readVersion}-${randomId}.${isBitmap ? 'bin' : 'arrow'}`;
  await write.put(path, isBitmap ? await encodeRoaring(rows) : arrowFile(rows));
  return { fileType: isBitmap ? 1 : 0, readVersion, randomId, numDeletedRows: rows.length };
}

/** Deletes rows by their offsets among the live rows of the open version, in any order and with repeats. */
export async function deleteRows(
  { snapshot: base }: OpenTable,
  offsets: Iterable<number | bigint>,
  { predicate = '', signal }: DeleteOptions = {},
): Promise<Snapshot> {
  const { store } = checkWritable(base);
  const doomed = await locate(base, offsets, signal);
  if (doomed.length === 0) return base;

  async function draftOn(write: PendingWrite, newest: Snapshot): Promise<Draft | undefined> {
    const current = new Map(newest.fragments.map((fragment) => [fragment.id, fragment]));
    const messages = new Map<number, FragmentMessage>(newest.manifest.message.fragments.map((one) => [one.id, one]));
    const updatedFragments: FragmentMessage[] = [];
    const deletedFragmentIds: number[] = [];
    let someAreGone = false;
    for (const { fragment, ranges } of doomed) {
      const now = current.get(fragment.id);
      if (!holdsSameRows(fragment, now)) {
        someAreGone = true;
        continue;
      }
      const before = await newest.reader(now).deletedRows(signal);
      const after = union(before, ranges);
      someAreGone ||= after.length < before.length + countRows(ranges);
      if (after.length === now.physicalRows) {
        deletedFragmentIds.push(now.id);
        messages.delete(now.id);
      } else if (after.length > before.length) {
        const deletionFile = await writeDeletionFile(write, now.id, newest.version, after);
        const updated = amend(messages.get(now.id) ?? {}, { deletionFile });
        updatedFragments.push(updated);
        messages.set(now.id, updated);
      }
    }
    if (someAreGone) await checkNoRowMoved(base, newest, signal);
    if (updatedFragments.length + deletedFragmentIds.length === 0) return undefined;
    return {
      operation: { delete: { updatedFragments, deletedFragmentIds, predicate } },
      changes: { fragments: [...messages.values()] },
      indices: indicesOf(newest.manifest),
    };
  }

  return withPendingWrite(store, (write) => commit(write, base, (newest) => draftOn(write, newest), { signal }));
}
