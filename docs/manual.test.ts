// Runs the manual's examples as they stand. `console.log(...); // text` must print that text.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { format } from 'node:util';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { fixturePath } from '../e2e/support/fixtures.ts';
import { scratchFolder } from '../e2e/support/scratch-folder.ts';

const root = process.cwd();
const scratch = scratchFolder();
const media = resolve(fixturePath('blobs-media'));
const pages = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
const textOf = (page) => readFileSync(join(root, page), 'utf8');
/** The others are excerpts: of a page's script, or of the viewer's own source. */
const examplesOf = (page) =>
  [...textOf(page).matchAll(/^```ts\n(.*?)^```/gms)]
    .map(([, code]) => code)
    .filter((code) => code.includes("from 'lancelet';"));

/** Stands in for `s3://bucket/db`, which holds the sample. No request leaves the process. */
async function fakeBucket(input, init) {
  const request = new Request(input, init);
  const url = new URL(request.url);
  const local = (key) => join(root, 'public', key.replace(/^\/?(bucket\/)?db\/?/, ''));
  const prefix = url.searchParams.get('prefix');
  if (prefix !== null) {
    const entries = (existsSync(local(prefix)) ? readdirSync(local(prefix), { withFileTypes: true }) : []).map(
      (entry) =>
        entry.isDirectory()
          ? `<CommonPrefixes><Prefix>${prefix}${entry.name}/</Prefix></CommonPrefixes>`
          : `<Contents><Key>${prefix}${entry.name}</Key></Contents>`,
    );
    return new Response(`<ListBucketResult>${entries.join('')}</ListBucketResult>`);
  }
  const file = local(url.pathname);
  return statSync(file, { throwIfNoEntry: false })?.isFile()
    ? new Response(readFileSync(file))
    : new Response('', { status: 404 });
}

vi.stubGlobal('fetch', fakeBucket);
vi.stubGlobal('expectPrinted', (expected, ...values) => expect(format(...values).replace(/\s+/g, ' ')).toBe(expected));
afterAll(() => process.chdir(root));

describe.each(pages)('%s', (page) => {
  test.each(examplesOf(page).map((code, index) => [index + 1, code]))('example %i runs', async (number, code) => {
    const folder = join(scratch, `${page.replace(/\W/g, '-')}-${number}`);
    mkdirSync(folder);
    cpSync(join(root, 'public/sample.lance'), join(folder, 'sample.lance'), { recursive: true });
    cpSync(media, join(folder, 'media.lance'), { recursive: true });
    writeFileSync(join(folder, 'orders.csv'), 'id,zip\n1,01234\n');
    const program = code
      .replace("'lancelet'", JSON.stringify(join(root, 'engine/index.ts')))
      .replace("'apache-arrow'", JSON.stringify(join(root, 'node_modules/apache-arrow/Arrow.node.mjs')))
      .replace(
        /console\.log\((.*)\);\s+\/\/ (.*)/g,
        (_, values, text) => `expectPrinted(${JSON.stringify(text)}, ${values});`,
      );
    writeFileSync(join(folder, 'example.ts'), program);
    process.chdir(folder);
    await expect(import(join(folder, 'example.ts'))).resolves.toBeDefined();
  });

  test('its links lead somewhere', () => {
    const anchorsOf = (file) =>
      [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return !existsSync(join(root, file)) || (anchor && !anchorsOf(file).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test('the README and the page on the library have examples', () => {
  for (const page of ['README.md', 'docs/library.md']) expect(examplesOf(page)).not.toEqual([]);
});
