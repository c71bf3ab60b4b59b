// Builds the manual's MkDocs recipe as it stands, and reads the site under a sub-path.
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect as expectPage } from '@playwright/test';
import { expect, onTestFinished, test } from 'vitest';
import { serveFolder } from '../support/file-server.ts';
import { cellAt } from '../support/grid.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { pythonPath } from './install.mjs';
import { launchChromium, viteBuild } from './viewer-host.ts';

const folder = scratchFolder();
const eventually = expectPage.configure({ timeout: 60_000 });
const manual = readFileSync(new URL('../../docs/embedding.md', import.meta.url), 'utf8');
const recipe = (language) => new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'ms').exec(manual)[1];

test('a MkDocs site shows rows, an encoding and a compaction plan, and asks nobody else', async () => {
  await viteBuild('--outDir', join(folder, 'docs/lancelet'));
  // The theme would fetch its highlighter from a CDN.
  writeFileSync(
    join(folder, 'mkdocs.yml'),
    `site_name: Sea\ntheme: { name: mkdocs, highlightjs: false }\n${recipe('yaml')}`,
  );
  writeFileSync(join(folder, 'docs/index.md'), '# Home\n');
  writeFileSync(join(folder, 'docs/guide.md'), `# Guide\n\n${recipe('markdown')}`);
  await promisify(execFile)(pythonPath, ['-m', 'mkdocs', 'build', '--strict', '-d', 'site/project'], { cwd: folder });
  const [site, browser] = await Promise.all([serveFolder(join(folder, 'site')), launchChromium()]);
  onTestFinished(() => Promise.all([site.close(), browser.close()]));

  const page = await browser.newPage({ viewport: { width: 1100, height: 1400 } });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('request', (request) => new URL(request.url()).origin === site.url || problems.push(request.url()));
  await page.goto(`${site.url}/project/`);
  await page.getByRole('link', { name: 'Guide' }).first().click();
  const [rows, encoding, plan] = [0, 1, 2].map((index) => page.frameLocator('iframe').nth(index));
  await eventually(cellAt(rows, 1, 0)).toHaveText('1');
  await eventually(encoding.getByRole('heading', { level: 2 })).toHaveText(['Encoding']);
  await eventually(plan.locator('canvas').first()).toBeVisible();
  await eventually(plan.getByRole('slider')).toHaveCount(0);
  for (const frame of [encoding, plan]) {
    const slack = (view) => Math.abs(view.clientHeight - view.firstElementChild.offsetHeight);
    await eventually.poll(() => frame.locator('.shell-view').evaluate(slack)).toBeLessThanOrEqual(1);
  }

  await rows.getByLabel('View', { exact: true }).selectOption('schema');
  await eventually(rows.getByRole('heading', { name: 'Columns' })).toBeVisible();
  await page.goBack();
  await eventually(page.getByRole('heading', { name: 'Home' })).toBeVisible();
  expect(problems).toEqual([]);
});
