import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { fieldsFromArrow } from '../../engine/arrow/from-arrow.ts';
import { hasBlobs } from '../../engine/file/write/blob-fields.ts';
import { openDataset, writeDataset } from '../../engine/index.ts';
import { assertReads } from '../support/check-reads.ts';
import { expectedTable, fixtureNames } from '../support/fixtures.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { corpus } from './corpus.ts';
import { readWithPylance } from './pylance.ts';
import { FORMATS } from './random-tables.ts';
import { assertReferencesRead } from './written-files.ts';

const folder = scratchFolder();

const sources = [
  ...fixtureNames().map((name) => ({ name: `fixture ${name}`, load: async () => expectedTable(name) })),
  ...corpus.map(({ name, path }) => ({ name: `corpus ${name}`, load: () => readWithPylance(path) })),
];

/** A scan gives descriptors in place of blobs, and write-blobs.test.ts covers those. */
function withoutBlobs(table) {
  const fields = fieldsFromArrow(table.schema);
  return fields.some(hasBlobs)
    ? table.select(fields.filter((field) => !hasBlobs(field)).map(({ name }) => name))
    : table;
}

/** What the older formats have no place for. */
const TOO_NEW = /file format 2\.[01]/i;

describe.each(sources)('$name', ({ load }) => {
  test.for(FORMATS)('rewritten in format %s reads back everywhere', async (format, { skip }) => {
    const table = withoutBlobs(await load());
    if (table.numCols === 0) skip('It has only blobs.');
    const path = join(folder, `${crypto.randomUUID()}.lance`);
    const refusal = await writeDataset(path, table, { format }).then(
      () => undefined,
      (error) => error,
    );
    if (refusal && format !== '2.2' && TOO_NEW.test(refusal.message)) skip(refusal.message);
    if (refusal) throw refusal;
    await assertReads(await openDataset(path), table);
    await assertReferencesRead(path, table, { format });
    rmSync(path, { recursive: true });
  });
});
