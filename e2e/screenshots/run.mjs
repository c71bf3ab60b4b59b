// `npm run screenshots [-- name...]` takes the shots of the files in shots/, or those named, into docs/images/.
// A file's default export maps an image's name to { params, height, act }: the viewer's URL parameters, the window's
// height, and an optional async function of the page that brings it to the state to show. In `params.url`,
// `fixtures/` stands for e2e/fixtures/data.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { register } from 'node:module';
import { fileURLToPath } from 'node:url';

register('../../bench/support/typescript-hooks.mjs', import.meta.url);
const { launchChromium, viteBuild } = await import('../interop/viewer-host.ts');
const { serveFolder } = await import('../support/file-server.ts');

const WIDTH = 1280;
const SCALE = 1.5;
const QUALITY = 72;
/** Enough for a waterfall to look as it does over a network. */
const LATENCY_MS = 20;
const QUIET_MS = 600;
const pathOf = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const shots = {};
for (const file of readdirSync(new URL('shots', import.meta.url)))
  Object.assign(shots, (await import(`./shots/${file}`)).default);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(shots);
const unknown = chosen.filter((name) => !Object.hasOwn(shots, name));
if (unknown.length > 0) {
  console.error(`No shot is named ${unknown.join(' or ')}. Choose from: ${Object.keys(shots).join(', ')}`);
  process.exit(2);
}

/** Waits until nothing is loading and the page has stopped changing. */
async function settle(page) {
  for (let last, now; now === undefined || now !== last; ) {
    await page.waitForFunction(
      () => document.querySelector('main') && !document.querySelector('[data-loading], [aria-busy=true]'),
    );
    await page.waitForTimeout(QUIET_MS);
    [last, now] = [now, await page.content()];
  }
}

await viteBuild('--outDir', pathOf('.cache/screenshots'));
mkdirSync(pathOf('docs/images'), { recursive: true });
const viewer = await serveFolder(pathOf('.cache/screenshots'), { latency: LATENCY_MS });
const fixtures = await serveFolder(pathOf('e2e/fixtures/data'), { latency: LATENCY_MS });
const browser = await launchChromium();
try {
  for (const name of chosen) {
    const { params, height = 760, act } = shots[name];
    const page = await browser.newPage({
      viewport: { width: WIDTH, height },
      deviceScaleFactor: SCALE,
      timezoneId: 'UTC',
    });
    const query = new URLSearchParams(params);
    if (params.url) query.set('url', params.url.replace(/^fixtures/, fixtures.url));
    await page.goto(`${viewer.url}/?${query}`);
    await settle(page);
    await act?.(page);
    await page.mouse.move(0, 0);
    await settle(page);
    // Playwright's own screenshots know no WebP.
    const session = await page.context().newCDPSession(page);
    const clip = { x: 0, y: 0, width: WIDTH, height, scale: SCALE };
    const { data } = await session.send('Page.captureScreenshot', { format: 'webp', quality: QUALITY, clip });
    writeFileSync(pathOf(`docs/images/${name}.webp`), data, 'base64');
    console.log(`docs/images/${name}.webp`);
    await page.close();
  }
} finally {
  await Promise.all([browser.close(), viewer.close(), fixtures.close()]);
}
