import { describe, expect, test } from 'vitest';
import { scanTable } from '../../e2e/support/check-reads.ts';
import { expectedTable, fixturePath } from '../../e2e/support/fixtures.ts';
import { seededRandom } from '../../e2e/support/seeded-random.ts';
import { openDataset } from '../dataset.ts';
import { Pacer } from '../io/pacer.ts';
import { compileFilter } from './filter.ts';
import { MatchSet } from './match-set.ts';
import { findMatches } from './matches.ts';
import { parseVector } from './nearest.ts';
import { sortRows } from './sort.ts';
import { sortedRows } from './sort-keys.ts';
import { arrayOf } from './values/arrays.ts';
import { compareCells } from './values/cell.ts';
import { typeNamed } from './values/types.ts';

const dataset = await openDataset(fixturePath('indexed'));
const { snapshot } = dataset;
const ROWS = expectedTable('indexed').toArray();
const offsetsWhere = (holds) => ROWS.flatMap((row, offset) => (holds(row) ? offset : []));

async function match(text, options = {}) {
  const found = { offsets: [], account: undefined };
  for await (const { offsets, account } of findMatches(snapshot, await compileFilter(snapshot.fields, text), options))
    Object.assign(found, { offsets: [...found.offsets, ...offsets], account });
  return found;
}

describe('reading less', () => {
  // The last of the four fragments came after the indices.
  test.each([
    ['key = 7', (row) => row.key === 7, 'btree', 200],
    ['key IS NULL', (row) => row.key === null, 'btree', 200],
    ["tag != 'tag 1'", (row) => row.tag !== null && row.tag !== 'tag 1', 'bitmap', 200],
    ['level < 10', (row) => row.level < 10, 'zonemap', 400],
    ['batch = 1', (row) => row.batch === 1, 'constant', 0],
    ["tag LIKE '%7'", () => false, 'dictionary', 0],
  ])('%s', async (text, holds, kind, rowsRead) => {
    const { offsets, account } = await match(text);
    expect(offsets).toEqual(offsetsWhere(holds));
    expect(account.savings.map((saving) => saving.kind)).toContain(kind);
    expect(account.rowsRead).toBe(rowsRead);
    expect((await match(text, { useIndices: false })).offsets).toEqual(offsets);
  });

  test('an index and a scan share a filter, within some rows', async () => {
    const { offsets, account } = await match("(key < 9 OR tag = 'tag 2') AND id % 2 = 0", {
      ranges: [{ start: 100, end: 700 }],
    });
    const all = offsetsWhere((row) => ((row.key ?? 9) < 9 || row.tag === 'tag 2') && row.id % 2n === 0n);
    expect(offsets).toEqual(all.filter((offset) => offset >= 100 && offset < 700));
    expect(account.notes.join()).toContain('does not cover');
  });

  test('an index that cannot be read leaves the rows to a scan, and says so', async () => {
    const store = Object.create(snapshot.location.store);
    store.read = async (path, ...rest) => {
      const bytes = await snapshot.location.store.read(path, ...rest);
      return path.startsWith('_indices') ? new Uint8Array(bytes.length) : bytes;
    };
    const damaged = (await openDataset(store)).snapshot;
    const all = [];
    for await (const matches of findMatches(damaged, await compileFilter(damaged.fields, 'key = 7'))) all.push(matches);
    expect(all.flatMap(({ offsets }) => [...offsets])).toEqual(offsetsWhere((row) => row.key === 7));
    expect(all[0].account.notes[0]).toContain('could not be read');
  });
});

test('scan and countRows take a filter, whose matches offset and limit count', async () => {
  const filter = 'key > 50';
  const ids = ROWS.filter((row) => row.key > 50).map((row) => row.id);
  expect(await dataset.countRows({ filter })).toBe(ids.length);
  const table = await scanTable(dataset, { filter, columns: ['id'], offset: 80, limit: 150 });
  expect([...table.getChild('id')]).toEqual(ids.slice(80, 230));
  await expect(dataset.countRows({ filter: 'key >' })).rejects.toMatchObject({ code: 'invalid-input', offset: 5 });
});

test('a pass stops when it is cancelled', async () => {
  const controller = new AbortController();
  const pass = findMatches(snapshot, await compileFilter(snapshot.fields, 'id > 0'), { signal: controller.signal });
  await pass.next();
  controller.abort();
  await expect(pass.next()).rejects.toMatchObject({ name: 'AbortError' });
});

test('a set of matches answers like the list of them, in far fewer bytes', () => {
  const random = seededRandom(1);
  const shares = [0.5, 1, 0, 0.001, 0.9];
  const list = [];
  for (let row = 0; row < 300_000; row++) if (random() < shares[row >>> 16]) list.push(2 ** 33 + row);
  const set = new MatchSet();
  for (let at = 0; at < list.length; at += 10_000) set.add(list.slice(at, at + 10_000));
  expect(set.slice().every((offset, i) => offset === list[i]) && set.size).toBe(list.length);
  for (let i = 0; i < 50; i++) {
    const at = Math.floor(random() * list.length);
    expect([set.at(at), set.rank(list[at]), set.has(list[at] + 1)]).toEqual([
      list[at],
      at,
      list[at + 1] === list[at] + 1,
    ]);
  }
  expect(set.bytes).toBeLessThan(10_000);
  expect(() => new MatchSet(1000).add(list)).toThrow('Narrow the filter');
});

describe('sorting', () => {
  const random = seededRandom(2);
  const letters = () =>
    Array.from({ length: random() * 9 }, () => ['\0', 'a', '\uffff', '😀'][Math.floor(random() * 4)]).join('');
  test.each([
    ['int64', 80_000, () => Math.floor((random() - 0.5) * 2 ** (random() * 50))],
    ['double', 3000, () => (random() - 0.5) * 10 ** (random() * 40 - 20)],
    ['int8', 3000, () => Math.floor(random() * 256) - 128],
    ['string', 3000, letters],
  ])('keys of %s', async (name, length, make) => {
    const cells = Array.from({ length }, () => (random() < 0.1 ? null : make()));
    for (const sign of [1, -1]) {
      const order = await sortedRows(typeNamed(name), arrayOf(typeNamed(name), cells), sign < 0, new Pacer());
      const compare = (a, b) =>
        (cells[a] === null) - (cells[b] === null) || sign * compareCells(cells[a], cells[b]) || a - b;
      expect(order.length).toBe(length);
      expect(order.every((row, i) => i === 0 || compare(order[i - 1], row) < 0)).toBe(true);
    }
  });

  test('beyond the limit, the start of the order is found', async () => {
    const options = { column: 'key', descending: true };
    const whole = await sortRows(snapshot, options);
    const start = await sortRows(snapshot, options, { rows: 300, keyBytes: 2 ** 20, kept: 40 });
    expect(ROWS[whole.offsets[0]].key).toBe(100);
    expect(start).toEqual({ offsets: whole.offsets.slice(0, 40), total: ROWS.length });
  });
});

test('neighbours come nearest first, within the filter', async () => {
  const table = await dataset.nearest(parseVector('array([3., 2.5e0], dtype=float32)'), {
    column: 'vector',
    k: 12,
    filter: 'batch > 0',
    columns: ['id'],
  });
  const measured = ROWS.filter((row) => row.batch > 0).map(({ id, vector: [x, y] }) => [
    id,
    (x - 3) ** 2 + (y - 2.5) ** 2,
  ]);
  expect(table.toArray().map((row) => [row.id, row._distance])).toEqual(
    measured.sort((a, b) => a[1] - b[1]).slice(0, 12),
  );
  await expect(dataset.nearest([1], { column: 'vector' })).rejects.toThrow('Give 2');
});
