import { fileURLToPath } from 'node:url';
import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { CONTENT_SECURITY_POLICY } from '../../scripts/viewer-plugins.ts';
import { serveFolder } from './file-server.ts';

export { expect };

export const repositoryPath = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

// Every test runs under a sub-path and the shipped policy. As a header, the policy binds the workers too.
const headers = { 'Content-Security-Policy': CONTENT_SECURITY_POLICY };

export const test = base.extend({
  /** The viewer's address, ending in a slash. The sample is at `${viewerUrl}sample.lance`. */
  viewerUrl: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      if (process.env.VIEWER_URL) return use(process.env.VIEWER_URL.replace(/\/?$/, '/'));
      const server = await serveFolder(repositoryPath('dist'), { headers });
      await use(`${server.url}/app/`);
      await server.close();
    },
    { scope: 'worker' },
  ],

  /** `serveFolder` on a further origin, closed after the test. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  serve: async ({}, use) => {
    const servers = [];
    await use(async (folder, options) => {
      const server = await serveFolder(folder, options);
      servers.push(server);
      return server;
    });
    await Promise.all(servers.map((server) => server.close()));
  },

  /** The committed fixtures, on a second origin. */
  data: async ({ serve }, use) => use(await serve(repositoryPath('e2e/fixtures/data'))),

  /** Opens the viewer with these URL parameters. */
  openViewer: async ({ page, viewerUrl }, use) =>
    use((params = {}) => page.goto(`${viewerUrl}?${new URLSearchParams(params)}`)),

  page: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
    page.on('console', (message) => {
      if (/Content Security Policy/.test(message.text())) errors.push(message.text());
    });
    await use(page);
    expect(errors, 'uncaught errors and policy violations').toEqual([]);
  },
});

export async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`))).toEqual([]);
}
