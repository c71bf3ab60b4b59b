// Known values go in through pylance, and the inspector must show how each encoding holds them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { locateCell } from '../../engine/inspect/locate-cell.ts';
import { inspectPage } from '../../engine/inspect/page/inspect-page.ts';
import { inspectColumns } from '../../engine/inspect/table/column-sizes.ts';
import { measurePlainBytes } from '../../engine/inspect/table/plain-sizes.ts';
import { openSnapshot } from '../../engine/table/open-snapshot.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { python } from './python.ts';

const scratch = scratchFolder();
let count = 0;

async function inspect(values, { format = '2.2', row = 0 } = {}) {
  const path = join(scratch, `${count++}.lance`);
  await python(`lance.write_dataset(pa.table({"v": ${values}}), args["path"], data_storage_version="${format}")`, {
    path,
  });
  const snapshot = await openSnapshot(path);
  const { places } = await locateCell(snapshot, row, 'v');
  const content = await inspectPage(snapshot, places[0], { row: places[0].row });
  const stored = readFileSync(join(path, 'data', places[0].file));
  return {
    ...content,
    snapshot,
    places,
    detail: (kind) => content.details.find((detail) => detail.kind === kind),
    bytesOf: ({ bytes }) => stored.subarray(bytes.start, bytes.end),
  };
}

test.each(['2.0', '2.1', '2.2'])("a cell's byte range holds its value in format %s", async (format) => {
  const text = await inspect('[f"{i}!" for i in range(300)]', { format, row: 217 });
  expect(text.bytesOf(text.places[0]).toString()).toBe('217!');
  const number = await inspect('[-i - 0.5 for i in range(5000)]', { format, row: 4321 });
  expect(number.bytesOf(number.places[0]).readDoubleLE()).toBe(-4321.5);
  const large = await inspect('[bytes([i]) * 500 for i in range(20)]', { format, row: 7 });
  expect(large.bytesOf(large.places[0]).subarray(-500)).toEqual(Buffer.alloc(500, 7));
});

test('bit widths', async () => {
  const { detail } = await inspect('pa.array(range(5000), pa.int32())', { row: 1500 });
  expect(detail('bitWidths')).toMatchObject({ bits: 32, width: 11 });
  expect(detail('bitWidths').needed[11]).toBe(1024);
});

test('runs', async () => {
  const { runs } = (await inspect('pa.array([i // 100 * 7 for i in range(2000)], pa.int32())')).detail('runs');
  expect(runs.slice(0, 3)).toEqual(['0', '7', '14'].map((text) => ({ text, length: 100 })));
});

test.each(['2.0', '2.2'])('dictionary keys name their values in format %s', async (format) => {
  const { entries, detail } = await inspect('[["red", "green", "blue"][i * i % 7 % 3] for i in range(3000)]', {
    format,
  });
  const items = new Map(detail('dictionary').items.map(({ key, text }) => [key, text]));
  expect(entries.slice(0, 4).map(({ key }) => items.get(key))).toEqual(['red', 'green', 'green', 'blue']);
});

test('FSST symbols spell their strings, whose plain size a sample finds', async () => {
  const { entries, snapshot } = await inspect('[f"the {i:05}th string of the table" for i in range(5000)]', {
    row: 70,
  });
  expect(entries.find(({ row }) => row === 70).symbols.join('')).toBe('the 00070th string of the table');
  const [column] = (await inspectColumns(snapshot)).columns;
  expect(await measurePlainBytes(snapshot, column)).toBe(5000 * (31 + 4));
});

const LISTS = '[[1, None], None, [], [4]]';

test('levels stand beside the nested values', async () => {
  const { entries, detail } = await inspect(LISTS);
  const { repetition, definition } = detail('levels');
  expect(entries.map((entry) => [entry.rowText, repetition[entry.repetition], definition[entry.definition]])).toEqual([
    ['[1, null]', 'new row', 'a value'],
    [undefined, 'next item', 'item is null'],
    [null, 'new row', 'v is null'],
    ['[]', 'new row', 'v is empty'],
    ['[4]', 'new row', 'a value'],
  ]);
});

test('2.0 list offsets show their null adjustment', async () => {
  const { entries, detail } = await inspect(LISTS, { format: '2.0' });
  expect(detail('offsets').nullAdjustment).toBe(4);
  expect(entries.map(({ storedOffset, rowText }) => [storedOffset, rowText])).toEqual([
    [2, '[1, null]'],
    [6, null],
    [2, '[]'],
    [3, '[4]'],
  ]);
});
