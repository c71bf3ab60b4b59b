// The package as its users get it: installed outside the checkout, from `npm pack` and from a git URL.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { devDependencies } from '../../package.json';
import { serveFolder } from '../support/file-server.ts';
import { expectedTable, fixturePath } from '../support/fixtures.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { launchChromium, openUntilRows } from './viewer-host.ts';

const INSTALL_TIMEOUT = 20 * 60_000;
const scratch = scratchFolder();
const checkout = join(scratch, 'checkout');
const dataset = resolve(fixturePath('deletions-2.2'));
const rows = expectedTable('deletions-2.2').numRows;

// What npm and Vitest set for this run must not reach the installs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(NODE_ENV|VITEST|npm_(package|lifecycle|config_local_prefix))/.test(name),
  ),
);
async function run(cwd, command, ...args) {
  const running = promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 });
  return (await running.catch((error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`)))).stdout;
}

const PROGRAM = `
import { type Dataset, LanceError, MemoryStore, openDataset, planCompaction, writeDataset } from 'lancelet';
import 'lancelet/element';

export async function report(source: string): Promise<string> {
  const dataset: Dataset = await openDataset(source);
  const store = new MemoryStore();
  await writeDataset(store, dataset.scan());
  const copied: number = await (await openDataset(store)).countRows();
  const { tasks } = await planCompaction(dataset);
  // @ts-expect-error The types are real: a limit is a number.
  const misuse = dataset.scan({ limit: 'all' }).next();
  const code = await misuse.catch((error) => error instanceof LanceError && error.code);
  return [copied, tasks[0].fragmentIds.length > 0, code].join(' ');
}
`;

beforeAll(async () => {
  for (const file of (await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split(
    '\0',
  )) {
    if (!file || !existsSync(file)) continue;
    mkdirSync(dirname(join(checkout, file)), { recursive: true });
    cpSync(file, join(checkout, file));
  }
  await run(checkout, 'git', 'init', '-q');
  await run(checkout, 'git', 'add', '-A');
  await run(checkout, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Snapshot');
}, INSTALL_TIMEOUT);

async function packed() {
  await run(checkout, 'npm', 'ci', '--ignore-scripts', '--prefer-offline');
  const output = await run(checkout, 'npm', 'pack', '--pack-destination', scratch);
  return join(scratch, output.trim().split('\n').at(-1));
}

describe.each([
  ['npm pack', packed],
  ['a git URL', async () => `git+file://${checkout}`],
])('installed from %s', (name, specifier) => {
  const project = join(scratch, name.replaceAll(' ', '-'));

  beforeAll(async () => {
    mkdirSync(project);
    const write = (file, text) => writeFileSync(join(project, file), text);
    write('package.json', '{ "private": true, "type": "module" }');
    write('report.ts', PROGRAM);
    write('index.html', `<script type="module">import { report } from './report.ts'; window.report = report;</script>`);
    const tools = ['vite', 'typescript'].map((tool) => `${tool}@${devDependencies[tool]}`);
    await run(project, 'npm', 'install', '--prefer-offline', await specifier(), ...tools);
  }, INSTALL_TIMEOUT);

  test('the library type-checks and runs in Node', async () => {
    await run(
      project,
      'npx',
      'tsc',
      'report.ts',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      '--types',
      'node',
      '--outDir',
      'out',
    );
    const script = `console.log(await (await import('./out/report.js')).report(${JSON.stringify(dataset)}))`;
    expect(await run(project, 'node', '--input-type=module', '-e', script)).toBe(`${rows} true invalid-input\n`);
  });

  test("the library runs in someone else's Vite app", async () => {
    await run(project, 'npx', 'vite', 'build');
    const [app, data, browser] = await Promise.all([
      serveFolder(join(project, 'dist')),
      serveFolder(dataset),
      launchChromium(),
    ]);
    onTestFinished(() => Promise.all([app.close(), data.close(), browser.close()]));
    const page = await browser.newPage();
    await page.goto(`${app.url}/`);
    expect(await page.evaluate((url) => window.report(url), data.url)).toBe(`${rows} true invalid-input`);
  });

  test('the command shows a dataset, and writes the site', async () => {
    const command = spawn(join(project, 'node_modules/.bin/lancelet'), [dataset, '--no-open', '--port', '0']);
    const printed = once(command.stdout, 'data');
    const browser = await launchChromium();
    onTestFinished(() => Promise.all([command.kill(), browser.close()]));
    const { page } = await openUntilRows(browser, /http:\S+/.exec(String(await printed))[0]);
    expect(await page.getByRole('grid').getAttribute('aria-rowcount')).toBe(String(rows + 1));
    await run(project, 'npx', 'lancelet', 'site', 'site');
    expect(existsSync(join(project, 'site/sample.lance/_versions'))).toBe(true);
  });
});
