import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { callPython } from './python.ts';

/** Each is there as `<name>.lance` and as Snappy `<name>.parquet`. */
export const LARGE_TABLES = ['flights', 'sentences', 'integers', 'vectors', 'nested'];

/** A table of integers large enough to fill a scan's read-ahead, then with ten times the rows, fragments or columns. */
export const SCALED_TABLES = {
  base: { shape: { rows: 2_000_000, columns: 4 }, max_rows_per_file: 500_000 },
  'ten-times-rows': { shape: { rows: 20_000_000, columns: 4 }, max_rows_per_file: 5_000_000 },
  'ten-times-fragments': { shape: { rows: 20_000_000, columns: 4 }, max_rows_per_file: 500_000 },
  'ten-times-columns': { shape: { rows: 2_000_000, columns: 40 }, max_rows_per_file: 500_000 },
};

const recipe = createHash('sha256')
  .update(readFileSync(new URL('large_tables.py', import.meta.url)))
  .update(JSON.stringify(SCALED_TABLES));
/** Named after what fills it, so that a change of recipe makes new tables. */
export const tablesFolder = fileURLToPath(
  new URL(`../../.cache/interop/tables-${recipe.digest('hex').slice(0, 8)}`, import.meta.url),
);

/** The path of a dataset that pylance makes on first use. */
export async function largeTable(name: string) {
  const path = join(tablesFolder, `${name}.lance`);
  if (!existsSync(path)) {
    mkdirSync(tablesFolder, { recursive: true });
    await callPython('large_tables.make', { folder: tablesFolder, name, ...SCALED_TABLES[name] });
  }
  return path;
}
