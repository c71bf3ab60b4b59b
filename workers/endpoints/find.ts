import { floatText } from '../../engine/arrow/text/number-text.ts';
import { invalid } from '../../engine/errors.ts';
import { columnNames, FUNCTIONS, KEYWORDS } from '../../engine/query/completion.ts';
import { estimatePass } from '../../engine/query/estimate.ts';
import { checkFilter } from '../../engine/query/filter.ts';
import { equalsSql } from '../../engine/query/sql/write.ts';
import type { Call } from '../call.ts';
import { foundRows, latestFound } from '../find/found-rows.ts';
import type { FindReport, Query } from '../find/query.ts';
import { filterOf, runFilter, runSimilar, runSort, type Step } from '../find/run-query.ts';
import { throttled } from '../throttle.ts';
import { fieldNamed, readColumn } from '../values/read-column.ts';

/** `id` names the rows in later calls. A query that would download more than `allowedBytes` does not run. */
export async function run(call: Call<FindReport>, id: number, query: Query, allowedBytes: number): Promise<FindReport> {
  const { dataset, signal } = call;
  const { snapshot } = dataset;
  const kept: NonNullable<ReturnType<typeof latestFound.get>> = { id };
  latestFound.set(dataset, kept);
  const report: FindReport = { rowCount: 0, revision: 0 };
  const filter = await filterOf(dataset, query);
  const order = query.similar ?? query.sort;
  const fields = order ? [fieldNamed(dataset, order.column)] : [];
  const estimate = snapshot.location.store.remote
    ? await estimatePass(snapshot, { filter, fields, signal })
    : undefined;
  report.downloadBytes = estimate?.bytes;
  if (estimate && estimate.bytes > allowedBytes) return { ...report, needsConsent: true };

  call.progress({ ...report });
  const sendSoon = throttled(call.progress);
  function step({ found, ...changes }: Step) {
    const isUrgent = found && found.size > 0 && (report.rowCount === 0 || changes.revision !== undefined);
    kept.found = found ?? kept.found;
    Object.assign(report, changes, { rowCount: kept.found?.size ?? 0 });
    (isUrgent ? call.progress : sendSoon)({ ...report });
  }
  const running = { dataset, filter, signal, step };
  try {
    if (query.similar) await runSimilar(running, query.similar);
    else if (query.sort) await runSort(running, query.sort);
    else await runFilter(running);
  } catch (error) {
    // The rows found so far stay on show.
    call.progress({ ...report });
    throw error;
  }
  return report;
}

export function forget({ dataset }: Call, id: number): void {
  if (latestFound.get(dataset)?.id === id) latestFound.delete(dataset);
}

export function offsets({ dataset }: Call, id: number, start: number, end: number): Float64Array {
  return foundRows(dataset, id).offsets(start, end);
}

export function distances({ dataset }: Call, id: number, start: number, end: number): string[] {
  const shown = foundRows(dataset, id).distances?.subarray(start, end) ?? [];
  return Array.from(shown, (distance) => floatText(distance, 'float32'));
}

export function check({ dataset }: Call, text: string) {
  return checkFilter(dataset.snapshot.fields, text);
}

export function vocabulary({ dataset }: Call) {
  return { columns: columnNames(dataset.snapshot.fields), functions: FUNCTIONS, keywords: KEYWORDS };
}

/** The filter for one cell's value, if it can be written. */
export async function equalTo({ dataset, signal }: Call, column: string, offset: number): Promise<string | undefined> {
  const [value] = await readColumn(dataset, column, [offset], signal);
  return equalsSql([column], value);
}

/** A pasted vector in the form that the address takes. */
export async function vectorParam({ dataset }: Call, column: string, text: string): Promise<string> {
  const [{ parseVector }, { writeSimilarTo }] = await Promise.all([
    import('../../engine/query/nearest.ts'),
    import('../find/similar-to.ts'),
  ]);
  const { type } = fieldNamed(dataset, column);
  const vector = parseVector(text);
  if (type.kind !== 'fixedList' || vector.length === type.size) return writeSimilarTo(vector);
  throw invalid(`This has ${vector.length} numbers. Paste a vector of ${type.size}.`);
}
