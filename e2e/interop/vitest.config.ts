import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['e2e/interop/**/*.test.ts'],
    globalSetup: 'e2e/interop/install.mjs',
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
