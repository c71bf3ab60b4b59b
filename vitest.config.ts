import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{app,workers,engine,proto,bin,scripts,docs}/**/*.test.{ts,tsx,mjs}'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
