// Reads a column for its summary: a sample that costs little, or all of it.
import type { LanceField } from '../../arrow/field.ts';
import { partAt } from '../../arrow/ranges.ts';
import { nextTask } from '../../io/abort.ts';
import type { ReadOptions } from '../../table/fragment-reader.ts';
import { scanRows } from '../../table/scan.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { Summarizer } from './summarizer.ts';
import type { Summary } from './summary.ts';

const kB = 1000;
/** For one column. A place is a run of rows; sampling stops at the first place that ends past `bytes`. */
const BUDGETS = {
  remote: { places: 8, placeRows: 256, bytes: 96 * kB },
  local: { places: 128, placeRows: 64, bytes: 4000 * kB },
};
/** A table within one of these is counted whole, if its column also fits the budget. */
const SMALL_TABLES = [
  { rows: 50_000, fragments: 8 },
  { rows: 4096, fragments: 32 },
];
/** A file's metadata serves all columns, so the one that happens to fetch it pays only a part. */
const METADATA_WEIGHT = 1 / 8;
/** The queue serves low numbers first, and these lie past every row. */
const AFTER_ALL_ROWS = 2 ** 52;
let samples = 0;

export async function summarizeColumn(
  snapshot: Snapshot,
  field: LanceField,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?(share: number): void } = {},
): Promise<Summary> {
  const summarizer = new Summarizer(field);
  for await (const { columns, offset, length } of scanRows(snapshot, [field], { signal })) {
    summarizer.add(columns[0]);
    onProgress?.((offset + length) / snapshot.rowCount);
    await nextTask();
  }
  return summarizer.result(true);
}

/** Both ends, then ever finer between them, so that a sample cut short still spans the table. */
function placeOrder(count: number): number[] {
  const order = new Set([0, count - 1]);
  for (let step = count / 2; step >= 1; step /= 2) for (let at = step; at < count; at += step) order.add(at);
  return [...order].filter((at) => at >= 0 && at < count);
}

async function fitsIn(bytes: number, snapshot: Snapshot, field: LanceField, options: ReadOptions): Promise<boolean> {
  let room = bytes;
  for (const fragment of snapshot.fragments) {
    room -= (await snapshot.reader(fragment).prepare([field], options)).storedBytes[0];
    if (room < 0) return false;
  }
  return true;
}

/** Reads one place at a time, behind every other read. Values too large for the budget are left unread. */
export async function sampleColumn(snapshot: Snapshot, field: LanceField, signal?: AbortSignal): Promise<Summary> {
  const { rowCount, fragments, fragmentStarts, location } = snapshot;
  const budget = BUDGETS[location.store.remote ? 'remote' : 'local'];
  // Priorities of its own let a sample find its requests in the trace.
  const [opening, options] = [0, 1].map(() => ({ signal, priority: AFTER_ALL_ROWS + ++samples }));
  // Such a host sends a whole file for any part of it, so only the first one, which the grid has, is looked at.
  const reach = location.store.ignoresRange?.() ? (fragmentStarts[1] ?? 0) : rowCount;
  const summarizer = new Summarizer(field);
  const isSmall =
    reach === rowCount && SMALL_TABLES.some((small) => rowCount <= small.rows && fragments.length <= small.fragments);
  if (isSmall && (await fitsIn(budget.bytes, snapshot, field, opening))) {
    if (rowCount > 0) summarizer.add((await snapshot.read([field], [{ start: 0, end: rowCount }], options))[0]);
    return summarizer.result(true);
  }

  const spent = new Map<number, number>();
  const stopCounting = snapshot.queue.trace.subscribe((entry) => {
    if (entry.kind === 'decode' || entry.kind === 'cached') return;
    if (entry.priority === options.priority) spent.set(entry.id, entry.end - entry.start);
    if (entry.priority === opening.priority) spent.set(entry.id, (entry.end - entry.start) * METADATA_WEIGHT);
  });
  let rows = 0;
  try {
    for (const place of placeOrder(budget.places)) {
      const [low, high] = [place, place + 1].map((at) => Math.floor((at * reach) / budget.places));
      if (low === high) continue;
      const share = place / (budget.places - 1);
      const fragment = fragments[partAt(fragmentStarts, Math.floor(low + share * (high - low - 1)))];
      const { storedBytes } = await snapshot.reader(fragment).prepare([field], opening);
      const rowBytes = storedBytes[0] / fragment.physicalRows;
      if (rowBytes > budget.bytes / 4) break;
      const length = Math.min(high - low, budget.placeRows, Math.ceil(budget.bytes / budget.places / rowBytes));
      const start = Math.floor(low + share * (high - low - length));
      summarizer.add((await snapshot.read([field], [{ start, end: start + length }], options))[0]);
      rows += length;
      if ([...spent.values()].reduce((sum, bytes) => sum + bytes, 0) > budget.bytes) break;
      await nextTask();
    }
  } finally {
    stopCounting();
  }
  return summarizer.result(rows === rowCount);
}
