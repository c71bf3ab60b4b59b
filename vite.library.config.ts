import { cpSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { defineConfig } from 'vite';

const entry = {
  index: 'engine/index.ts',
  lancelet: 'bin/lancelet.ts',
  element: 'app/embed/element.ts',
};
const isPackage = (id: string) => !id.startsWith('.') && !isAbsolute(id) && !Object.values(entry).includes(id);

export default defineConfig({
  publicDir: false,
  plugins: [
    {
      // tsc writes the other declarations, and does not copy those that it only reads.
      name: 'generated-declarations',
      closeBundle: () =>
        cpSync('proto/generated', 'dist/types/proto/generated', {
          recursive: true,
          filter: (path) => !path.endsWith('.js'),
        }),
    },
  ],
  build: {
    outDir: 'dist/lib',
    target: 'es2023',
    minify: false,
    lib: { entry, formats: ['es'] },
    rolldownOptions: { external: isPackage },
  },
});
