import assert from 'node:assert/strict';
import { serveFolder } from '../../e2e/support/file-server.ts';
import { withBrowser } from '../support/browser.ts';
import { crowdedFolder, crowdedTable } from '../support/crowded-tables.ts';
import { atMost, milliseconds, times } from '../support/report.ts';

const KEYS = 9;
/** A response within this feels immediate. */
const IMMEDIATE_MS = 100;
const CASES = [
  { what: 'fragments', count: 100_000, view: 'storage', picture: 'Fragments', keys: ['PageDown', 'Enter'] },
  { what: 'versions', count: 10_000, view: 'history', picture: 'Timeline of versions', keys: ['PageUp', 'Enter'] },
  {
    what: 'pages',
    count: 10_000,
    view: 'storage',
    picture: 'Pages of each column',
    keys: ['ArrowDown'],
    opensFile: true,
  },
];

/** Runs in the page: the time from some keys to the frame after them. */
async function pressKeys(element, keys) {
  const start = performance.now();
  for (const key of keys) {
    element.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
    await Promise.resolve();
  }
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  return performance.now() - start;
}

async function measure(browser, address, { picture, keys, opensFile }, count) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  await page.goto(address);
  if (opensFile)
    await page
      .getByRole('region', { name: 'Selected fragment' })
      .getByRole('link', { name: /lance$/ })
      .click();
  const list = page.getByRole('listbox', { name: picture });
  assert.equal(Number(await list.getByRole('option').getAttribute('aria-setsize')), count);
  const drawn = await page.evaluate(() => performance.now());
  const settle = () => page.waitForFunction(() => !document.querySelector('[data-loading], [aria-busy=true]'));
  const responses = [];
  for (let i = 0; i < KEYS; i++) {
    await settle();
    responses.push(await list.evaluate(pressKeys, keys));
  }
  await page.close();
  return { drawn, response: responses.sort((a, b) => a - b)[KEYS >> 1] };
}

export default (report) =>
  withBrowser({}, async ({ browser, viewerUrl }) => {
    const host = await serveFolder(crowdedFolder);
    for (const shape of CASES) {
      const results = [];
      for (const count of [10, shape.count]) {
        const url = `${host.url}/${await crowdedTable({ [shape.what]: count })}`;
        results.push(
          await measure(browser, `${viewerUrl}?${new URLSearchParams({ url, view: shape.view })}`, shape, count),
        );
      }
      const [few, many] = results;
      report.row(
        `Crowded pictures against the same with 10 items: navigation to the picture, and the median of ${KEYS} key presses to the next frame`,
        {
          picture: `${shape.count.toLocaleString('en')} ${shape.what}`,
          drawn: milliseconds(many.drawn),
          'drawn ÷ 10 items': times(many.drawn / few.drawn),
          key: atMost(many.response, IMMEDIATE_MS, milliseconds),
          'key ÷ 10 items': times(many.response / few.response),
        },
      );
    }
    await host.close();
  });
