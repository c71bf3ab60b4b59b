import { join } from 'node:path';
import { test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { assertReads } from '../support/check-reads.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { readWithPylance } from './pylance.ts';
import { callPython } from './python.ts';
import { FORMATS } from './random-tables.ts';

const folder = scratchFolder();
const OPERATIONS = {
  replaced_data: FORMATS,
  view_types: FORMATS,
  rare_types: ['legacy', ...FORMATS],
  changed_members: ['legacy', ...FORMATS],
  compressed_pages: ['2.0'],
  changed_blobs: ['2.2'],
};

for (const [operation, versions] of Object.entries(OPERATIONS)) {
  test.each(versions)(`${operation} in format %s reads as it does in pylance`, async (version) => {
    const path = join(folder, `${operation}-${version}.lance`);
    await callPython(`table_operations.${operation}`, { path, version });
    await assertReads(await openDataset(path), await readWithPylance(path));
  });
}
