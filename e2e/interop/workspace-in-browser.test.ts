// What the viewer writes in Chromium and exports, as pylance reads it.
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect as expectPage } from '@playwright/test';
import { afterAll, expect, test } from 'vitest';
import { assertSameTable } from '../support/compare-tables.ts';
import { serveFolder } from '../support/file-server.ts';
import { fixturePath } from '../support/fixtures.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { button, csvFile, downloadZip, pick, showView } from '../support/workspace.ts';
import { readWithLancedb } from './lancedb.ts';
import { readWithPylance, tableFromPython } from './pylance.ts';
import { python } from './python.ts';
import { launchChromium, viewerAddress, viteBuild } from './viewer-host.ts';

const folder = scratchFolder();
const at = (...path) => join(folder, ...path);
await viteBuild('--outDir', at('viewer'));
const host = await serveFolder(folder);
const viewerUrl = `${host.url}/viewer/index.html`;
const browser = await launchChromium();
afterAll(() => Promise.all([browser.close(), host.close()]));
const SLOWLY = { timeout: 60_000 };

async function open(url) {
  const page = await browser.newPage();
  page.setDefaultTimeout(SLOWLY.timeout);
  await page.goto(url);
  return page;
}

async function exportInto(page, target) {
  await downloadZip(page, `${target}.zip`);
  await python('import zipfile; zipfile.ZipFile(args["target"] + ".zip").extractall(args["target"])', { target });
}

test('a CSV is imported, survives a reload, and its export is what pyarrow reads from it', async () => {
  const rows = Array.from(
    { length: 60_000 },
    (_, row) => `${2n ** 60n + BigInt(row)},"Zoë, ${row % 97}",${row % 7 ? row / 8 : ''},2024-03-${10 + (row % 20)}`,
  );
  const text = `id,name,price,day\n${rows.join('\n')}\n`;
  writeFileSync(at('orders.csv'), text);
  const page = await open(viewerUrl);
  await pick(page, 'Import a file', csvFile('orders.csv', text));
  await button(page, 'Import').click();
  await button(page, 'See the rows').click();
  await page.reload();
  await showView(page, 'Change');
  await exportInto(page, at('orders'));
  const expected = await tableFromPython('import pyarrow.csv; table = pyarrow.csv.read_csv(args["path"])', {
    path: at('orders.csv'),
  });
  assertSameTable(await readWithPylance(at('orders', 'orders.lance')), expected);
  assertSameTable(await readWithLancedb(at('orders', 'orders.lance')), expected);

  // No test can work the browser's own picker, so a private folder stands in for the picked one.
  await page.evaluate(async () => {
    const picked = await (await navigator.storage.getDirectory()).getDirectoryHandle('picked', { create: true });
    Object.assign(globalThis, { picked, showDirectoryPicker: async () => picked });
  });
  await button(page, 'Save to a folder').click();
  await expectPage(page.getByText('Saved as orders.lance in picked.')).toBeVisible(SLOWLY);
  const files = await page.evaluate(async () => {
    const read = async (handle, path) => {
      if (handle.kind === 'file') return [[path, new Uint8Array(await (await handle.getFile()).arrayBuffer())]];
      return (await Array.fromAsync(handle.values(), (child) => read(child, `${path}/${child.name}`))).flat();
    };
    return read(globalThis.picked, 'picked');
  });
  for (const [path, bytes] of files) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), bytes);
  }
  assertSameTable(await readWithPylance(at('picked', 'orders.lance')), expected);
  await button(page, 'Save to a folder').click();
  await expectPage(page.getByRole('alert')).toContainText('already has a folder', SLOWLY);
  await page.close();
});

test('a changed copy exports whole, or as new files that bring its source up to date', async () => {
  const sample = at('viewer', 'sample.lance');
  const page = await open(`${viewerAddress(viewerUrl, `${host.url}/viewer/sample.lance`)}&view=change`);
  await button(page, 'Work on a copy').click();
  await page.getByLabel('Rows to delete').fill('0-4');
  await button(page, 'Delete 5 rows').click();
  await expectPage(page.getByText('Deleted 5 rows')).toBeVisible(SLOWLY);
  const dataReads = host.log.filter(({ path }) => path.includes('sample.lance/data/'));
  expect(dataReads.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(1000);
  await exportInto(page, at('whole'));
  await page.getByText('Only new files').click();
  cpSync(sample, at('updated', 'sample-copy.lance'), { recursive: true });
  await exportInto(page, at('updated'));
  await page.close();

  const expected = await readWithPylance(sample, { offset: 5 });
  for (const name of ['whole', 'updated'])
    assertSameTable(await readWithPylance(at(name, 'sample-copy.lance')), expected);
  const indexed = await python(
    `
    dataset = lance.dataset(args["path"])
    dataset.validate()
    column = dataset.list_indices()[0]["fields"][0]
    value = dataset.take([0], [column])[0][0].as_py()
    scanner = dataset.scanner(filter=f"{column} = {value!r}")
    result = ["ScalarIndexQuery" in scanner.explain_plan(), scanner.to_table().num_rows > 0]`,
    { path: at('whole', 'sample-copy.lance') },
  );
  expect(indexed).toEqual([true, true]);
});

test('a legacy table is converted', async () => {
  cpSync(fixturePath('legacy'), at('old.lance'), { recursive: true });
  const page = await open(`${viewerAddress(viewerUrl, `${host.url}/old.lance`)}&view=change`);
  await expectPage(page.getByText('legacy file format')).toBeVisible(SLOWLY);
  await button(page, 'Convert a copy').click();
  await exportInto(page, at('converted'));
  await page.close();
  const path = at('converted', 'old-copy.lance');
  assertSameTable(await readWithPylance(path), await readWithPylance(at('old.lance')));
  expect(await python('result = lance.dataset(args["path"]).data_storage_version', { path })).toBe('2.2');
});
