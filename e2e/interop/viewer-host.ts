// Runs the built viewer in Chromium outside Playwright's runner, for interop tests and the benchmark.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { findChromium } from '../support/chromium.ts';
import { serveFolder } from '../support/file-server.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs `vite build` in a process of its own, because Vitest's NODE_ENV would select React's development build. */
export function viteBuild(...args: string[]) {
  const command = [join(root, 'node_modules/vite/bin/vite.js'), 'build', '--logLevel=error', '--emptyOutDir', ...args];
  return promisify(execFile)(process.execPath, command, { cwd: root, env: { ...process.env, NODE_ENV: 'production' } });
}

export const launchChromium = () => chromium.launch({ executablePath: findChromium() });

/** Opens an address in a cold context. Resolves at the first frame in which a grid's first row has all its values. */
export async function openUntilRows(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.addInitScript(() => {
    globalThis.firstRows = new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        const cells = [...document.querySelectorAll('[aria-rowindex="2"] [role="gridcell"]')];
        if (cells.length === 0 || cells.some((cell) => cell.ariaBusy === 'true')) return;
        observer.disconnect();
        const filledAt = Date.now();
        requestAnimationFrame(() => resolve({ filledAt, milliseconds: performance.now() }));
      });
      observer.observe(document, { subtree: true, childList: true, attributes: true });
      setTimeout(() => resolve({ failure: document.body.textContent }), 60_000);
    });
  });
  await page.goto(url, { waitUntil: 'commit' });
  const { failure, ...times } = await page.evaluate(() => globalThis.firstRows);
  if (failure !== undefined) throw new Error(`No rows appeared at ${url}. The page says: ${failure}`);
  return { page, ...times };
}

/** The gzipped size of each file that the viewer in `folder` fetches before it shows a dataset's first rows. */
export async function codeBeforeFirstRows(browser, folder, datasetUrl) {
  const askedAt = new Map();
  const intercept = ({ url }) => {
    const { pathname } = new URL(url, 'http://localhost');
    if (!askedAt.has(pathname)) askedAt.set(pathname, Date.now());
  };
  const host = await serveFolder(folder, { intercept });
  try {
    const { page, filledAt } = await openUntilRows(browser, viewerAddress(`${host.url}/index.html`, datasetUrl));
    await page.close();
    const paths = host.log.filter(({ path, status }) => status === 200 && askedAt.get(path) < filledAt);
    return Object.fromEntries(paths.map(({ path }) => [path, gzipSync(readFileSync(join(folder, path))).length]));
  } finally {
    await host.close();
  }
}

export const viewerAddress = (viewerUrl, datasetUrl) => `${viewerUrl}?${new URLSearchParams({ url: datasetUrl })}`;
