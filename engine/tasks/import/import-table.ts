import type { LanceField } from '../../arrow/field.ts';
import { notify, type WriteProgress } from '../../table/commit/write-progress.ts';
import { type TableData, type WriteOptions, writeTable } from '../../table/commit/write-table.ts';
import { openTarget, type WriteTarget } from '../../table/commit/write-target.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { type ImportSource, InputFile } from './input-file.ts';
import type { ImportQuestion } from './options.ts';
import type { ReadOptions } from './preview.ts';
import { readTable } from './read-table.ts';
import { Reading } from './reading.ts';

export interface ImportProgress extends WriteProgress {
  /** How far the file has been read. It starts again once the types are chosen. */
  inputBytes: number;
  totalInputBytes?: number;
}

export interface ImportFileOptions extends ReadOptions, Omit<WriteOptions, 'onProgress'> {
  onProgress?(progress: ImportProgress): void;
  /** Hears what was assumed about the file, such as its code page or that `NA` means no value. */
  onNote?(note: ImportQuestion): void;
}

/** A long first pass writes nothing, so it is reported by itself. */
const SCAN_REPORT_BYTES = 4 * 2 ** 20;

export async function importTable(
  target: WriteTarget,
  source: ImportSource,
  given: ImportFileOptions = {},
): Promise<Snapshot> {
  const { onProgress, onNote, access, mode, format, stableRowIds, maxRowsPerFile, maxBytesPerFile, ...rest } = given;
  const { signal, encode, decode, concurrency, ...options } = rest;
  const startedAt = performance.now();
  let file: InputFile | undefined;
  let isDone = false;
  const report = (progress: WriteProgress) => {
    if (isDone) return;
    isDone = progress.done;
    onProgress?.({ ...progress, inputBytes: file?.bytesRead ?? 0, totalInputBytes: file?.size });
  };
  const reportScan = () => {
    const elapsedSeconds = (performance.now() - startedAt) / 1000;
    const idle = {
      outputRows: 0,
      outputBytes: 0,
      elapsedSeconds,
      activeTasks: 0,
      totalTasks: concurrency ?? 1,
      done: false,
    };
    if ((file?.bytesRead ?? 0) % SCAN_REPORT_BYTES === 0) notify(report, idle);
  };

  async function open(): Promise<TableData> {
    const like: LanceField[] = mode === 'append' ? (await openTarget(target, { signal })).fields : [];
    file = await InputFile.open(source, { ...access, signal });
    file.onRead = reportScan;
    const reading = new Reading(file, options, like);
    const table = await readTable(reading);
    file.onRead = undefined;
    async function* batches() {
      yield* table.batches;
      for (const note of reading.notes) notify(onNote, note);
    }
    return { ...table, batches: batches() };
  }
  const writing = { mode, format, stableRowIds, maxRowsPerFile, maxBytesPerFile, signal, encode, decode, concurrency };
  return writeTable(target, open, { ...writing, onProgress: report });
}
