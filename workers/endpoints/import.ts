import type { WritableFormat } from '../../engine/file/write/settings.ts';
import type { Store } from '../../engine/io/store.ts';
import { openTarget } from '../../engine/table/commit/write-target.ts';
import { type ImportProgress, importTable } from '../../engine/tasks/import/import-table.ts';
import { ImportError, type ImportOptions, type ImportQuestion } from '../../engine/tasks/import/options.ts';
import { type ImportPreview, previewFile } from '../../engine/tasks/import/preview.ts';
import type { Call } from '../call.ts';
import { throttled } from '../throttle.ts';
import { onPool } from '../workspace/on-pool.ts';
import { openLocal } from '../workspace/open-local.ts';
import { openWorkspace } from '../workspace/open-workspace.ts';

export interface ImportTarget {
  /** Of a local dataset. */
  name: string;
  mode: 'create' | 'append' | 'overwrite';
  format?: WritableFormat;
}

export interface Imported {
  name: string;
  version: number;
  rows: number;
  bytes: number;
  seconds: number;
  notes: string[];
}

export async function preview(
  call: Call,
  file: File,
  options: ImportOptions,
  appendTo?: string,
): Promise<ImportPreview> {
  const { signal } = call;
  const table =
    appendTo === undefined ? undefined : await openTarget((await openLocal(appendTo, call)).store, { signal });
  return previewFile(file, { ...options, signal }, table?.fields);
}

/** A question means that nothing was written. */
export async function run(
  call: Call<ImportProgress>,
  file: File,
  options: ImportOptions,
  { name, mode, format }: ImportTarget,
): Promise<{ imported?: Imported; question?: ImportQuestion }> {
  const imported: Imported = { name, version: 0, rows: 0, bytes: 0, seconds: 0, notes: [] };
  const onProgress = throttled((progress: ImportProgress) => {
    Object.assign(imported, {
      rows: progress.outputRows,
      bytes: progress.outputBytes,
      seconds: progress.elapsedSeconds,
    });
    call.progress(progress);
  });
  const onNote = ({ message }: ImportQuestion) => void imported.notes.push(message);
  const write = async (store: Store) => {
    const all = { ...options, ...onPool, mode, format, signal: call.signal, onProgress, onNote };
    imported.version = (await importTable(store, file, all)).version;
  };
  try {
    if (mode === 'create')
      imported.name = (await (await openWorkspace()).create(name, write, { signal: call.signal })).name;
    else await write((await openLocal(name, call)).store);
    return { imported };
  } catch (error) {
    if (error instanceof ImportError) return { question: { message: error.message, answers: error.answers } };
    throw error;
  }
}
