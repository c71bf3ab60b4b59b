import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** An empty folder that lasts as long as the test file. Call it outside a test. LANCELET_KEEP=1 leaves it in place. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'lancelet-'));
  if (!process.env.LANCELET_KEEP) afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
