import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { callPython } from './python.ts';

const recipe = createHash('sha256').update(readFileSync(new URL('large_tables.py', import.meta.url)));
/** Named after the script that fills it, so that a change to the script makes new tables. */
export const tablesFolder = fileURLToPath(
  new URL(`../../.cache/interop/tables-${recipe.digest('hex').slice(0, 8)}`, import.meta.url),
);

/** Each is there as `<name>.lance` and as Snappy `<name>.parquet`. */
export const LARGE_TABLES = ['flights', 'sentences', 'integers', 'vectors', 'nested'];

/** One small table of integers, and that table with ten times the rows, the fragments or the columns. */
export const SCALED_TABLES = {
  base: { shape: { rows: 500_000, columns: 4 }, max_rows_per_file: 125_000 },
  'ten-times-rows': { shape: { rows: 5_000_000, columns: 4 }, max_rows_per_file: 1_250_000 },
  'ten-times-fragments': { shape: { rows: 5_000_000, columns: 4 }, max_rows_per_file: 125_000 },
  'ten-times-columns': { shape: { rows: 500_000, columns: 40 }, max_rows_per_file: 125_000 },
};

/** The path of a dataset that pylance makes on first use. */
export async function largeTable(name: string) {
  const path = join(tablesFolder, `${name}.lance`);
  if (!existsSync(path)) {
    mkdirSync(tablesFolder, { recursive: true });
    await callPython('large_tables.make', { folder: tablesFolder, name, ...SCALED_TABLES[name] });
  }
  return path;
}
