import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openDataset, writeDataset } from '../../engine/index.ts';
import { runLab } from '../../engine/inspect/lab/run-lab.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { LARGE_TABLES, largeTable } from './large-tables.ts';
import { readWithPylance, tableFromPython } from './pylance.ts';
import { python } from './python.ts';
import { assertReferencesRead, dataBytes, writeWithPylance } from './written-files.ts';

const folder = scratchFolder();
const newPath = () => join(folder, `${crypto.randomUUID()}.lance`);

const SAME_IN_PYLANCE =
  'result = lance.dataset(args["ours"]).to_table().equals(lance.dataset(args["theirs"]).to_table())';

test.for(LARGE_TABLES)('%s takes at most 1.02 times the bytes that pylance needs', async (name) => {
  const [ours, theirs] = [newPath(), await largeTable(name)];
  await writeDataset(ours, await readWithPylance(theirs));
  expect(dataBytes(ours) / dataBytes(theirs)).toBeLessThanOrEqual(1.02);
  expect(await python(SAME_IN_PYLANCE, { ours, theirs })).toBe(true);
});

/** A table whose one column is the Python `expression`. */
const columnOf = (expression) =>
  tableFromPython(
    `import numpy as np\nrng = np.random.default_rng(5)\nn = 200_000\ntable = pa.table({"c": ${expression}})`,
  );

const encodingOf = async (path) =>
  (await runLab((await openDataset(path)).snapshot, 'c', { sampleBytes: 1000 })).today.parts.at(-1);

describe.each(['2.1', '2.2'])('in format %s', (format) => {
  // Eight values take 3 bits each when packed, and a run of bytes takes 16, so RLE wins from runs of about 5 on.
  test.for([
    ['bytes in runs of 4', 'np.repeat(rng.integers(8, size=n // 4, dtype=np.uint8), 4)', 'bitpacking', 1.02],
    ['bytes in runs of 6', 'np.repeat(rng.integers(8, size=n // 6, dtype=np.uint8), 6)', 'rle', 1.02],
    ['integers in runs of 3', 'np.repeat(rng.integers(8, size=n // 3), 3)', 'bitpacking', 1.02],
    ['integers in runs of 200', 'np.repeat(np.arange(n // 200), 200)', 'rle', 1.02],
    [
      'small negative numbers',
      'rng.integers(-50, 50, size=n, dtype=np.int32)',
      undefined,
      format === '2.2' ? 0.25 : 1.02,
    ],
    [
      'a few long strings among short ones',
      'pa.array(["x" * 300 if i % 999 == 0 else f"row {i}" for i in range(n)])',
      'fsst',
      0.8,
    ],
    ['text stored as bytes', 'pa.array([f"the northern lagoon {i}".encode() for i in range(n)])', 'fsst', 0.5],
    ['one value between nulls', 'pa.array(np.full(n, 7), mask=rng.random(n) < 0.01)', undefined, 1.02],
  ])('%s', async ([, expression, encoding, mostRatio]) => {
    const table = await columnOf(expression);
    const [ours, theirs] = [newPath(), newPath()];
    await writeDataset(ours, table, { format });
    await writeWithPylance(theirs, table, { data_storage_version: format });
    expect(dataBytes(ours) / dataBytes(theirs)).toBeLessThanOrEqual(mostRatio);
    if (encoding) expect(await encodingOf(ours)).toBe(encoding);
    expect(await assertReferencesRead(ours, table, { format })).toBe(0);
  });
});

const WITH_METADATA = `
  import os, unittest.mock
  table = lance.dataset(args["source"]).to_table()
  table = table.set_column(0, table.field(0).with_metadata(args["metadata"]), table.column(0))
  with unittest.mock.patch.dict(os.environ, args.get("environment", {})):
    lance.write_dataset(table, args["target"], data_storage_version="2.2")`;

test.for([
  ['small integers', 'rng.integers(1000, size=n // 4)'],
  ['long runs', 'np.repeat(np.arange(500, dtype=np.int32) * 1000, 100)'],
  ['prices', 'rng.integers(5000, size=n) / 100'],
  ['a smooth signal', 'np.sin(np.arange(n // 4) / 5000).astype(np.float32)'],
  ['words', 'pa.array([f"northern lagoon {i}" for i in rng.integers(3000, size=n // 4)])'],
  ['just too little text for FSST', 'pa.array([f"the lagoon {i % 500:05}" for i in range(2047)])'],
  ['just enough text for FSST', 'pa.array([f"the lagoon {i % 500:05}" for i in range(2049)])'],
])("the lab's metadata for %s makes pylance write what the lab measured", async ([, expression]) => {
  const source = newPath();
  await writeWithPylance(source, await columnOf(expression));
  const { trials } = await runLab((await openDataset(source)).snapshot, 'c');
  const reachable = trials.filter(({ metadata }) => metadata);
  expect(reachable.length).toBeGreaterThan(3);
  for (const { parts, bytes, metadata, environment } of reachable) {
    const target = newPath();
    await python(WITH_METADATA, { source, target, metadata, environment });
    const { today } = await runLab((await openDataset(target)).snapshot, 'c');
    expect.soft(today.parts, JSON.stringify(metadata)).toEqual(parts);
    expect
      .soft(Math.abs(today.bytes - bytes), `${parts}: ${today.bytes} against ${bytes}`)
      .toBeLessThan(0.2 * bytes + 300);
  }
});
