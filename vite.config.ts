import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { hoistWorkerImports, pageOutput, preloadScreen, workerOutput } from './scripts/first-screen-chunks.ts';
import { contentSecurityPolicy, elementScript } from './scripts/viewer-plugins.ts';

export default defineConfig({
  base: './',
  // Without this, a missing dataset file would be answered with index.html.
  appType: 'mpa',
  plugins: [react(), contentSecurityPolicy(), elementScript(), preloadScreen()],
  worker: { format: 'es', plugins: () => [hoistWorkerImports()], rolldownOptions: { output: workerOutput } },
  // The scan must see the worker's packages too, or the first visit reloads halfway.
  optimizeDeps: { entries: ['index.html', 'workers/**/*.ts', '!**/*.test.ts'] },
  build: {
    outDir: 'dist/app',
    target: 'es2023',
    // A strict Content-Security-Policy refuses data: URLs.
    assetsInlineLimit: 0,
    rolldownOptions: { output: pageOutput },
    modulePreload: { polyfill: false },
  },
});
