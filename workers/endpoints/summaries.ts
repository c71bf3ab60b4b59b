import { estimatePass } from '../../engine/query/estimate.ts';
import { sampleColumn, summarizeColumn } from '../../engine/query/summaries/summarize.ts';
import type { Summary } from '../../engine/query/summaries/summary.ts';
import type { Call } from '../call.ts';
import { throttled } from '../throttle.ts';
import { fieldNamed } from '../values/read-column.ts';

/** A browser opens six connections to a host. Samples take turns on three, so the grid always finds one free. */
const lanes = Array.from({ length: 3 }, (): Promise<unknown> => Promise.resolve());
let turn = 0;

export function sample({ dataset, signal }: Call, column: string): Promise<Summary> {
  const lane = turn++ % lanes.length;
  const summary = lanes[lane].then(() => {
    signal.throwIfAborted();
    return sampleColumn(dataset.snapshot, fieldNamed(dataset, column), signal);
  });
  lanes[lane] = summary.catch(() => {});
  return summary;
}

export function exact({ dataset, signal, progress }: Call<{ share: number }>, column: string): Promise<Summary> {
  const report = throttled(progress);
  const onProgress = (share: number) => report({ share });
  return summarizeColumn(dataset.snapshot, fieldNamed(dataset, column), { signal, onProgress });
}

/** About what reading all of these columns downloads; 0 for a local dataset. */
export async function downloadBytes({ dataset, signal }: Call, columns: string[]): Promise<number> {
  const fields = columns.map((name) => fieldNamed(dataset, name));
  return dataset.snapshot.location.store.remote ? (await estimatePass(dataset.snapshot, { fields, signal })).bytes : 0;
}
