// The public face of importing a file. The readers load on demand.
import { Dataset } from './dataset.ts';
import type { WriteTarget } from './table/commit/write-target.ts';
import type { ImportFileOptions } from './tasks/import/import-table.ts';
import type { ImportSource } from './tasks/import/input-file.ts';
import type { ImportPreview, ReadOptions } from './tasks/import/preview.ts';

export type { ImportProgress } from './tasks/import/import-table.ts';
export {
  type ColumnOptions,
  type ImportAnswer,
  ImportError,
  type ImportOptions,
  type ImportQuestion,
} from './tasks/import/options.ts';
export type { ImportFileOptions, ImportPreview, ImportSource };

/** Writes a CSV, TSV, JSON, JSON Lines, Parquet or Arrow file as a new version, whole or not at all. */
export async function importFile(
  target: WriteTarget,
  file: ImportSource,
  options?: ImportFileOptions,
): Promise<Dataset> {
  const { importTable } = await import('./tasks/import/import-table.ts');
  return new Dataset(await importTable(target, file, options));
}

/** The types and first rows that an import with these options would store, and what it would stop to ask. */
export async function previewImport(file: ImportSource, options?: ReadOptions): Promise<ImportPreview> {
  return (await import('./tasks/import/preview.ts')).previewFile(file, options);
}
