// Compaction and new columns, run from the page in Chromium and exported, as pylance reads them.
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { assertSameTable } from '../support/compare-tables.ts';
import { serveFolder } from '../support/file-server.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { button, csvFile, downloadZip, pick, showView } from '../support/workspace.ts';
import { pythonPath } from './install.mjs';
import { tableFromPython } from './pylance.ts';
import { python } from './python.ts';
import { launchChromium, viteBuild } from './viewer-host.ts';

const root = scratchFolder();
await viteBuild('--outDir', join(root, 'app'));
const [site, chromium] = await Promise.all([serveFolder(root), launchChromium()]);
afterAll(async () => {
  await chromium.close();
  await site.close();
});

/** Eight fragments with deleted rows. A vector index covers the first four. */
async function makeTable(name, { stable = false } = {}) {
  const path = join(root, `${name}.lance`);
  await python(
    `
    import numpy as np
    vectors = np.random.default_rng(1).random(2400 * 4, dtype="float32")
    rows = pa.table({"id": np.arange(2400), "vector": pa.FixedSizeListArray.from_arrays(vectors, 4)})
    options = {"max_rows_per_file": 300, "enable_stable_row_ids": args["stable"]}
    lance.write_dataset(rows[:1200], args["path"], **options).create_index("vector", "IVF_FLAT", name="near", num_partitions=2)
    lance.write_dataset(rows[1200:], args["path"], mode="append", **options).delete("id % 7 = 3")`,
    { path, stable },
  );
  return path;
}

async function visit(name, params) {
  const page = await chromium.newPage();
  page.setDefaultTimeout(60_000);
  await page.goto(`${site.url}/app/?${new URLSearchParams({ url: `${site.url}/${name}.lance`, ...params })}`);
  return page;
}

/** Lays the new files of the page's copy over its source. Resolves to the path of the result. */
async function exportCopy(page, name) {
  await showView(page, 'Change');
  const zip = join(root, `${name}.zip`);
  const copy = join(root, `${name}-copy.lance`);
  cpSync(join(root, `${name}.lance`), copy, { recursive: true });
  await page.getByText('Only new files').click();
  await downloadZip(page, zip);
  await page.close();
  await python('import shutil; shutil.unpack_archive(args["zip"], args["root"])', { zip, root });
  return copy;
}

const sortedRows = (path, version = null) =>
  tableFromPython('table = lance.dataset(args["path"], version=args["version"]).to_table().sort_by("id")', {
    path,
    version,
  });

const factsOf = (path) =>
  python(
    `
    dataset = lance.dataset(args["path"])
    dataset.validate()
    nearest = dataset.to_table(columns=["id"], nearest={"column": "vector", "q": [0.5] * 4, "k": 25, "nprobes": 2})
    result = {"rows": [each.physical_rows for each in dataset.get_fragments()], "nearest": nearest["id"].to_pylist()}`,
    { path },
  );

test('refused tasks wait for a choice, and rows and searches stay the same', async () => {
  const source = await makeTable('events');
  const page = await visit('events', { view: 'compaction' });
  await page.getByText(/1 task is refused.*the index "near"/).waitFor();
  await button(page, 'Run on a copy').click();
  await button(page, 'Work on a copy').click();
  await button(page, 'Run 1 of 2').click();
  await page.getByRole('button', { name: 'its task was refused' }).waitFor();
  await button(page, 'Plan again').click();
  await button(page, 'Set deferIndexRemap').click();
  await button(page, 'Run').click();
  await page.getByText('Compacted into version 6').waitFor();
  const copy = await exportCopy(page, 'events');

  const expected = await sortedRows(source);
  for (const version of [4, 5, 6]) assertSameTable(await sortedRows(copy, version), expected);
  expect(await factsOf(copy)).toEqual({ rows: [1028, 1029], nearest: (await factsOf(source)).nearest });
});

test('the downloaded script runs the downloaded plan', async () => {
  const source = await makeTable('remote');
  const page = await visit('remote', { view: 'compaction', exclude: '0' });
  await button(page, 'Export').click();
  for (const name of ['plan.json', 'run_compaction.py']) {
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
    await download.saveAs(join(root, download.suggestedFilename()));
  }
  await page.close();
  const path = join(root, 'scripted.lance');
  cpSync(source, path, { recursive: true });
  execFileSync(pythonPath, ['run_compaction.py', path, 'plan.json'], { cwd: root });
  assertSameTable(await sortedRows(path), await sortedRows(source));
  expect((await factsOf(path)).rows).toEqual([300, 772, 1028]);
});

test('columns by position, by row id, of blobs and from an expression have the right values', async () => {
  await makeTable('wide', { stable: true });
  const blobs = join(root, 'blobs.parquet');
  await python(
    `
    import pyarrow.parquet
    ids = [i for i in range(2399, 0, -2) if i % 7 != 3]
    table = pa.table({"_rowid": pa.array(ids, pa.uint64()), "clip": [f"clip {i}".encode() for i in ids]})
    pyarrow.parquet.write_table(table, args["blobs"], row_group_size=100)`,
    { blobs },
  );
  const page = await visit('wide', { view: 'change' });
  async function add() {
    await button(page, 'Add the column').click();
    await button(page, 'See the column').click();
    await page.getByRole('grid').waitFor();
    await showView(page, 'Change');
  }
  await button(page, 'Work on a copy').click();
  await pick(page, 'Choose a file', csvFile('ranks.csv', `rank\n${[...Array(1500).keys()].join('\n')}`));
  await page.getByLabel('First row').fill('100');
  await add();
  await pick(page, 'Choose a file', blobs);
  await page.getByLabel('Store as blobs').check();
  await add();
  for (const [name, expression] of [
    ['total', 'id * 2 + rank'],
    ['origin', "'sea'"],
  ]) {
    await button(page, 'Compute from an expression').click();
    await page.getByLabel('Name in the table').fill(name);
    await page.getByLabel('Expression').fill(expression);
    await add();
  }

  const found = await python(
    `
    dataset = lance.dataset(args["path"])
    dataset.validate()
    result = dataset.to_table(columns=["id", "rank", "total", "origin"]).to_pydict()
    odd = [row for row, id in enumerate(result["id"]) if id % 2]
    result["clips"] = [blob.read().decode() for blob in dataset.take_blobs("clip", indices=odd)]`,
    { path: await exportCopy(page, 'wide') },
  );
  const id = [...Array(2400).keys()].filter((each) => each % 7 !== 3);
  const rank = id.map((_, row) => (row >= 100 && row < 1600 ? row - 100 : null));
  expect(found).toEqual({
    id,
    rank,
    total: rank.map((value, row) => (value === null ? null : id[row] * 2 + value)),
    origin: id.map(() => 'sea'),
    clips: id.filter((each) => each % 2).map((each) => `clip ${each}`),
  });
}, 300_000);
