import { readFileSync } from 'node:fs';
import { openUntilRows, viewerAddress } from '../../e2e/interop/viewer-host.ts';
import { withBrowser } from '../support/browser.ts';
import { atMost, megabytes, milliseconds } from '../support/report.ts';
import { tables, withTableHost } from '../support/tables.ts';

const STRETCHES = 20;
const WHEEL_STEPS = 50;
/** Freed memory takes a moment to go back to the system. */
const RELEASE_MS = 2000;

/** Private memory of the processes that hold the page and its workers. Linux only. */
async function rendererMemory(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const sizes = processInfo
    .filter(({ type }) => type === 'renderer')
    .map(({ id }) => Number(/RssAnon:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1]) * 1024);
  return Math.max(...sizes);
}

/** Steady wheel steps, and now and then a leap that lands on rows that were never fetched. */
async function scrollStretch(page) {
  for (let step = 1; step <= WHEEL_STEPS; step++) {
    await page.mouse.wheel(0, step % 5 === 0 ? 25_000 : 360);
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  await page.waitForFunction(() => !document.querySelector('[role="gridcell"][aria-busy="true"]'));
}

export default (report) =>
  withTableHost({ latency: 20 }, (host) =>
    withBrowser({}, async ({ browser, viewerUrl }) => {
      for (const { name } of tables) {
        const { page } = await openUntilRows(browser, viewerAddress(viewerUrl, `${host.url}/${name}.lance`));
        await page.getByRole('gridcell').first().hover();
        await page.evaluate(() => {
          globalThis.longTasks = [];
          const record = (list) => globalThis.longTasks.push(...list.getEntries().map((task) => task.duration));
          new PerformanceObserver(record).observe({ type: 'longtask' });
        });
        const memory = [];
        for (let stretch = 0; stretch < STRETCHES; stretch++) {
          await scrollStretch(page);
          if (process.platform === 'linux') memory.push(await rendererMemory(browser));
        }
        const longTasks = await page.evaluate(() => globalThis.longTasks);
        const reached = Number(await page.getByRole('row').last().getAttribute('aria-rowindex'));
        if (reached < 1000) throw new Error(`The grid of ${name} did not scroll`);
        await page.requestGC();
        await page.waitForTimeout(RELEASE_MS);
        const collected = process.platform === 'linux' ? megabytes(await rendererMemory(browser)) : '';
        await page.close();
        report.row(`Scrolling by ${STRETCHES} stretches of ${WHEEL_STEPS} wheel steps`, {
          table: name,
          'row reached': reached,
          'tasks over 50 ms': atMost(longTasks.length, 0),
          longest: longTasks.length > 0 ? milliseconds(Math.max(...longTasks)) : '',
          'memory after each fourth stretch': memory
            .filter((_, i) => i % 4 === 3)
            .map(megabytes)
            .join(', '),
          peak: memory.length > 0 ? atMost(Math.max(...memory), 300e6, megabytes) : 'measured on Linux only',
          'after collecting garbage': collected,
        });
      }
    }),
  );
