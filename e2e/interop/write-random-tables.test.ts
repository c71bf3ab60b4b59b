import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { assertReads } from '../support/check-reads.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { python } from './python.ts';
import { FORMATS, randomTable, seeds } from './random-tables.ts';
import { assertReferencesRead, writeOneFile } from './written-files.ts';

const folder = scratchFolder();
const PAGE_BYTES = [undefined, 100_000, 5000];

const WRITE_BY_PYLANCE = `
  import random_tables
  table = random_tables.random_table(args["seed"], args["format"])
  lance.write_dataset(table, args["path"], data_storage_version=args["format"])`;

describe.each(FORMATS)('random tables that we write in format %s', (format) => {
  const tried = { verdicts: 0, excused: 0 };
  afterAll(() => expect(tried.excused, 'tables that a reference cannot handle').toBeLessThan(2 + tried.verdicts / 6));

  test.for(seeds(40))('seed %i reads back in pylance, lancedb and Lancelet', async (seed) => {
    const path = join(folder, `${format}-${seed}.lance`);
    const table = await randomTable(seed, format);
    const pageBytes = PAGE_BYTES[seed % PAGE_BYTES.length];
    await writeOneFile(path, table, { format, pageBytes });
    await assertReads(await openDataset(path), table, { seed });
    const writeControl = (control) => python(WRITE_BY_PYLANCE, { path: control, seed, format });
    tried.excused += await assertReferencesRead(path, table, { seed, writeControl });
    tried.verdicts += 2;
    rmSync(path, { recursive: true });
  });
});
