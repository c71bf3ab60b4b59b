import type { RowRange } from '../arrow/array-data.ts';
import { LanceError } from '../errors.ts';

/** Rows that outgrow one array, which stored sizes cannot foretell, are read in halves. */
export async function* readInHalves<T>(
  rows: RowRange,
  read: (rows: RowRange) => Promise<T>,
  attempt = read(rows),
): AsyncGenerator<T> {
  let result: T;
  try {
    result = await attempt;
  } catch (error) {
    const { start, end } = rows;
    if (!(error instanceof LanceError && error.code === 'limit' && end - start > 1)) throw error;
    const middle = Math.floor((start + end) / 2);
    yield* readInHalves({ start, end: middle }, read);
    yield* readInHalves({ start: middle, end }, read);
    return;
  }
  yield result;
}

/** As `readInHalves`, for reading ahead: it resolves once the first attempt has ended, however that went. */
export async function startInHalves<T>(rows: RowRange, read: (rows: RowRange) => Promise<T>) {
  const attempt = read(rows);
  await attempt.catch(() => {});
  return readInHalves(rows, read, attempt);
}
