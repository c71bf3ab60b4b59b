import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const peer = (file) => path(`../../.cache/interop/bench-peers/node_modules/${file}`);

export default defineConfig({
  root: path('.'),
  base: './',
  worker: { format: 'es' },
  resolve: {
    alias: [
      // The engine imports files within its own copy.
      { find: /^hyparquet$/, replacement: peer('hyparquet/src/index.js') },
      { find: 'parquet-wasm', replacement: peer('parquet-wasm/esm/parquet_wasm.js') },
    ],
  },
  build: {
    target: 'es2023',
    rolldownOptions: {
      input: readdirSync(path('.'))
        .filter((file) => file.endsWith('.html'))
        .map(path),
    },
  },
});
