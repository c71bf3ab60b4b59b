import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, onTestFinished, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { assertReads } from '../support/check-reads.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { serveFolder } from '../support/file-server.ts';
import { expectedTable, fixturePath } from '../support/fixtures.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { readWithPylance } from './pylance.ts';
import { callPython } from './python.ts';
import { FORMATS } from './random-tables.ts';

const folder = scratchFolder();
const names = ['encodings', 'wide-values', 'multi-page'].flatMap((name) =>
  FORMATS.map((format) => `${name}-${format}`),
);

describe.each([2 ** 31, 2 ** 32, 3 * 2 ** 31])('a sparse file with its bytes around offset %i', (middle) => {
  test.each(names)('%s reads from disk and over HTTP', async (name) => {
    const path = join(folder, `${middle}-${name}.lance`);
    const expected = expectedTable(name);
    cpSync(fixturePath(name), path, { recursive: true });
    await callPython('shift_file.shift_dataset', { path, middle });
    assertSameTable(await readWithPylance(path), expected, { label: 'pylance on the moved file' });

    await assertReads(await openDataset(path), expected);
    const server = await serveFolder(path);
    onTestFinished(() => server.close());
    await assertReads(await openDataset(server.url), expected);
  });
});
