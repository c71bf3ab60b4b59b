import assert from 'node:assert/strict';
import { readWithPylance } from '../../e2e/interop/pylance.ts';
import { withBrowser } from '../support/browser.ts';
import { race } from '../support/race.ts';
import { atMost, milliseconds, times } from '../support/report.ts';
import { sampleOfTable } from '../support/sampled-values.ts';
import { tables, withTableHost } from '../support/tables.ts';

const READERS = ['lancelet', 'parquet-wasm', 'hyparquet'];

export default (report) =>
  withTableHost({}, (host) =>
    withBrowser({}, async ({ browser, pagesUrl }) => {
      for (const { name, path } of tables) {
        const page = await browser.newPage();
        await page.goto(`${pagesUrl}scan.html`);
        const scanWith = (reader) => () =>
          page.evaluate((args) => globalThis.scanWith(...args), [reader, `${host.url}/${name}`]);
        const expected = sampleOfTable(await readWithPylance(path));
        const medians = await race(Object.fromEntries(READERS.map((reader) => [reader, scanWith(reader)])), {
          check: (sample, reader) => assert(sample === expected, `${reader} disagrees with pylance on ${name}`),
          rounds: 3,
        });
        await page.close();
        report.row(`Full scan over loopback HTTP in Chromium ${browser.version()}, open included`, {
          table: name,
          ...Object.fromEntries(READERS.map((reader) => [reader, milliseconds(medians[reader])])),
          '÷ parquet-wasm': atMost(medians.lancelet / medians['parquet-wasm'], 0.5, times),
        });
      }
    }),
  );
