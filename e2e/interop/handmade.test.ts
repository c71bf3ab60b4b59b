import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { scanTable } from '../support/check-reads.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { HANDMADE_VALUES, handmadeFile } from '../support/handmade-2.0.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { tableFromPython } from './pylance.ts';

const folder = scratchFolder();

test('pylance reads the 2.0 encodings that it no longer writes as we do', async () => {
  const path = join(folder, 'handmade.lance');
  writeFileSync(path, handmadeFile());
  // pylance fails on values in a file buffer, which the specification allows.
  const columns = Object.keys(HANDMADE_VALUES).filter((name) => name !== 'in_file');
  const expected = await tableFromPython(
    `
    from lance.file import LanceFileReader
    table = LanceFileReader(args["path"], columns=args["columns"]).read_all().to_table()`,
    { path, columns },
  );
  assertSameTable(await scanTable(await openDataset(path), { columns }), expected);
});
