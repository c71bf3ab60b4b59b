import { Table } from 'apache-arrow';
import { assertSameTable } from './compare-tables.ts';
import { seededRandom } from './seeded-random.ts';

export async function scanTable(dataset, options = {}) {
  const batches = [];
  for await (const batch of dataset.scan(options)) batches.push(batch);
  return batches.length > 0 ? new Table(batches) : new Table(dataset.schema);
}

/** Rows of a table in any order. `Table.slice` alone loses its way on empty batches. */
export function rowsOf(table, ranges) {
  const batches = ranges.flatMap(([start, end]) => {
    let first = 0;
    return table.batches.flatMap((batch) => {
      const [from, to] = [Math.max(start - first, 0), Math.min(end - first, batch.numRows)];
      first += batch.numRows;
      return from < to ? [batch.slice(from, to)] : [];
    });
  });
  return new Table(table.schema, batches);
}

/** Throws unless a dataset gives `expected` by scan, by offset and limit, by take, and for some of its columns. */
export async function assertReads(dataset, expected, { seed = 1 } = {}) {
  const random = seededRandom(seed);
  const rows = expected.numRows;
  const below = (bound) => Math.floor(random() * bound);
  const counted = await dataset.countRows();
  if (counted !== rows) throw new Error(`countRows gave ${counted}, expected ${rows}`);
  assertSameTable(new Table(dataset.schema), new Table(expected.schema), { label: 'The schema' });
  assertSameTable(await scanTable(dataset), expected, { label: 'A full scan' });

  const windows = [
    [0, 1],
    [Math.max(0, rows - 3), 10],
    [rows, 1],
    [below(rows), below(40)],
    [below(rows), below(3000)],
    [below(rows / 2), below(rows)],
  ];
  for (const [offset, limit] of windows) {
    const label = `A scan with offset ${offset} and limit ${limit}`;
    assertSameTable(await scanTable(dataset, { offset, limit }), rowsOf(expected, [[offset, offset + limit]]), {
      label,
    });
  }
  if (rows === 0) return;

  const near = below(rows);
  const takes = [
    [below(rows)],
    [rows - 1, 0, rows - 1, ...Array.from({ length: 30 }, () => below(rows))],
    Array.from({ length: 30 }, () => Math.min(rows - 1, near + below(60))).sort((a, b) => a - b),
  ];
  for (const offsets of takes) {
    const ranges = offsets.map((offset) => [offset, offset + 1]);
    assertSameTable(await dataset.take(offsets), rowsOf(expected, ranges), { label: `A take of [${offsets}]` });
  }

  // Dots and backticks in a name would need quoting.
  const names = expected.schema.names.filter((name) => !/[.`]/.test(name));
  const columns = names.filter(() => random() < 0.4).reverse();
  if (columns.length > 0) {
    const label = `A scan of the columns ${columns}`;
    assertSameTable(await scanTable(dataset, { columns, limit: 500 }), rowsOf(expected.select(columns), [[0, 500]]), {
      label,
    });
  }
}
