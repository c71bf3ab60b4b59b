import { findChromium } from './support/chromium.ts';
import { expect, test } from './support/test.ts';
import { csvFile, importFromStart } from './support/workspace.ts';

test.use({ launchOptions: { executablePath: findChromium(), args: ['--js-flags=--expose-gc'] } });

test('writing and reading survive a garbage collection while each file opens', async ({ page, openViewer }) => {
  const started = page.waitForEvent('worker');
  await openViewer();
  const worker = await started;
  await worker.evaluate(() => {
    const { prototype } = FileSystemFileHandle;
    const open = prototype.createSyncAccessHandle;
    globalThis.openings = 0;
    prototype.createSyncAccessHandle = function (options) {
      globalThis.openings++;
      // Only a collection in a task of its own ignores what is left on the stack.
      globalThis.gc({ type: 'major', execution: 'async' });
      return open.call(this, options);
    };
  });
  await importFromStart(page, csvFile('t.csv', 'n\n1\n2\n'));
  await expect(page.getByRole('gridcell')).toHaveText(['1', '2']);
  expect(await worker.evaluate(() => globalThis.openings)).toBeGreaterThan(2);
});
