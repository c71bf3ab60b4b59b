import type { RowRange } from '../../engine/arrow/array-data.ts';
import { pushRange } from '../../engine/arrow/ranges.ts';
import { scheduleRead } from '../../engine/inspect/schedule.ts';
import type { Trace, TraceEntry } from '../../engine/io/trace.ts';
import type { Call } from '../call.ts';

const REPORT_INTERVAL_MS = 120;

export interface TraceReport {
  /** Those that are new or have changed. */
  entries: TraceEntry[];
  /** Entries before it have left the trace. */
  oldestId: number;
  totals: Trace['totals'];
}

/** Reports the whole trace, and then its changes, until it is cancelled. */
export function watchTrace({ dataset, signal, progress }: Call<TraceReport>): Promise<void> {
  const { trace } = dataset.snapshot.queue;
  const changed = new Set(trace.entries);
  const report = () => {
    const oldestId = trace.entries[0]?.id ?? 0;
    progress({ entries: [...changed].filter(({ id }) => id >= oldestId), oldestId, totals: trace.totals });
    changed.clear();
  };
  report();
  const unsubscribe = trace.subscribe((entry) => changed.add(entry));
  const timer = setInterval(() => changed.size > 0 && report(), REPORT_INTERVAL_MS);
  return new Promise((resolve) => {
    signal.addEventListener('abort', () => {
      unsubscribe();
      clearInterval(timer);
      resolve();
    });
  });
}

/** Reads some rows of one column or of all. `firstId` is where the read begins in the trace. */
export async function runRead(
  { dataset: { snapshot }, signal }: Call,
  wanted: RowRange[],
  column: string | undefined,
  cold: boolean,
) {
  const ranges: RowRange[] = [];
  for (const { start, end } of wanted.sort((a, b) => a.start - b.start)) pushRange(ranges, start, end);
  const fields = snapshot.fields.filter(({ name }) => column === undefined || name === column);
  let firstId = 0;
  const onStart = () => {
    firstId = (snapshot.queue.trace.entries.at(-1)?.id ?? 0) + 1;
  };
  const pages = await scheduleRead(snapshot, fields, ranges, { signal, cold, decode: true, onStart });
  return { firstId, pages };
}

/** The manifest's path for a traced one, if it is a data file of this version. */
export function dataFileAt({ dataset }: Call, tracedPath: string): string | undefined {
  const isIt = ({ path }: { path: string }) => tracedPath === path || tracedPath.endsWith(`data/${path}`);
  return dataset.snapshot.fragments.find(({ files }) => files.some(isIt))?.files.find(isIt)?.path;
}
