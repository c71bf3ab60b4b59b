import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { assertReads } from '../support/check-reads.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { python } from './python.ts';
import { FORMATS, randomTable, seeds } from './random-tables.ts';
import { judges, writeOneFile } from './written-files.ts';

const folder = scratchFolder();
const PAGE_BYTES = [undefined, 100_000, 5000];

const WRITE_BY_PYLANCE = `
  import random_tables
  table = random_tables.random_table(args["seed"], args["format"])
  lance.write_dataset(table, args["path"], data_storage_version=args["format"], data_cache_bytes=args.get("pageBytes"))`;

describe.each(FORMATS)('random tables that we write in format %s', (format) => {
  const tried = { verdicts: 0, excused: 0 };
  afterAll(() => expect(tried.excused, 'tables that a reference cannot handle').toBeLessThan(2 + tried.verdicts / 8));

  test.for(seeds(40))('seed %i reads back in pylance, lancedb and Lancelet', async (seed) => {
    const path = join(folder, `${format}-${seed}.lance`);
    const table = await randomTable(seed, format);
    const pageBytes = PAGE_BYTES[seed % PAGE_BYTES.length];
    await writeOneFile(path, table, { format, pageBytes });
    await assertReads(await openDataset(path), table, { seed });
    for (const [name, judge] of Object.entries(judges)) {
      tried.verdicts++;
      await judge(path, table, seed).catch(async (error) => {
        // A reference that cannot read pylance's own writing of this table is no judge of ours.
        const control = join(folder, `${format}-${seed}-${name}.lance`);
        const failsAnyway = await python(WRITE_BY_PYLANCE, { path: control, seed, format, pageBytes })
          .then(() => judge(control, table, seed))
          .then(
            () => false,
            () => true,
          );
        if (!failsAnyway) throw error;
        if (process.env.WHY)
          console.log('EXCUSED', format, seed, name, error.message.trim().split('\n').at(-1).slice(0, 250));
        tried.excused++;
      });
    }
    rmSync(path, { recursive: true });
  });
});
