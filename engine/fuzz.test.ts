import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const script = fileURLToPath(new URL('../e2e/fuzz/run.mjs', import.meta.url));

test('damaged files give data or a LanceError', { timeout: 600_000 }, async () => {
  const output = await new Promise((resolve) => {
    execFile(process.execPath, [script, '--count', '1500'], (_, stdout, stderr) => resolve(stdout + stderr));
  });
  expect(output).toMatch(/^1500 mutations: \d{3,} gave data, \d{3,} a LanceError, 0 failed\.$/m);
});
