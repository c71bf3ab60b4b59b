import { tableFromPython } from './pylance.ts';

export const FORMATS = ['2.0', '2.1', '2.2'];

/** Seeds from 0 up to `count`. LANCELET_SEEDS=500 runs more, and LANCELET_SEEDS=120-130 a stretch, ends included. */
export function seeds(count: number) {
  const [first, last] = (process.env.LANCELET_SEEDS ?? String(count)).split('-').map(Number);
  return last === undefined
    ? Array.from({ length: first }, (_, seed) => seed)
    : Array.from({ length: last - first + 1 }, (_, step) => first + step);
}

/** A table of random schema and data that `format` can store. */
export const randomTable = (seed: number, format: string) =>
  tableFromPython('import random_tables\ntable = random_tables.random_table(args["seed"], args["format"])', {
    seed,
    format,
  });

/** Has pylance write `randomTable` as version 1 of a dataset, and returns that table. */
export const writeRandomDataset = (path: string, seed: number, format: string) =>
  tableFromPython(
    'import random_tables\ntable = random_tables.write_random_dataset(args["path"], args["seed"], args["format"])',
    { path, seed, format },
  );
