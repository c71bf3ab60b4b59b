import { test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { assertReads } from '../support/check-reads.ts';
import { LARGE_TABLES, largeTable } from './large-tables.ts';
import { readWithPylance } from './pylance.ts';

// Only tables this large have full-size pages and make a scan read ahead.
test.each(LARGE_TABLES)('%s reads as it does in pylance', async (name) => {
  const path = await largeTable(name);
  await assertReads(await openDataset(path), await readWithPylance(path));
});
