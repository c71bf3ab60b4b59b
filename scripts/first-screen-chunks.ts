// Left alone, the bundler makes a file for each set of modules that features share: about ninety before the first
// rows, which a browser fetches six at a time. These gather them into two files for the worker and two for the page.
import { basename } from 'node:path';
import type { Plugin, Rolldown } from 'vite';

const SCREEN_CHUNK = 'viewer';
/** What the page loads on its way to the grid. */
const SCREEN_MODULES = /\/app\/(shell\/mount|grid\/rows-view|open\/drop-target)\.tsx$/;

function isImportedBy(roots: RegExp, id: string, context: Rolldown.ChunkingContext): boolean {
  const importers = new Set([id]);
  for (const importer of importers) {
    if (roots.test(importer)) return true;
    for (const next of context.getModuleInfo(importer)?.importers ?? []) importers.add(next);
  }
  return false;
}

const entryGroup: Rolldown.CodeSplittingGroup = { name: 'entry', tags: ['$initial'], priority: 1 };

/** A worker's own script stays apart: WebKit runs it a second time if a lazy file imports from it. */
export const workerOutput: Rolldown.OutputOptions = {
  codeSplitting: { groups: [{ ...entryGroup, name: 'engine', test: (id) => !id.endsWith('-worker.ts') }] },
};

export const pageOutput: Rolldown.OutputOptions = {
  codeSplitting: {
    groups: [entryGroup, { name: (id, context) => (isImportedBy(SCREEN_MODULES, id, context) ? SCREEN_CHUNK : null) }],
  },
};

/** Fetches the page's second file alongside the first, which starts the worker without waiting for it. */
export function preloadScreen(): Plugin {
  return {
    name: 'preload-screen',
    apply: 'build',
    transformIndexHtml: (_html, { bundle = {}, chunk: entry }) =>
      Object.values(bundle)
        .flatMap((file) =>
          file.type === 'chunk' && file.name === SCREEN_CHUNK ? [file.fileName, ...file.imports] : [],
        )
        .filter((file) => file !== entry?.fileName)
        .map((file) => ({
          tag: 'link',
          injectTo: 'head',
          attrs: { rel: 'modulepreload', crossorigin: true, href: `./${file}` },
        })),
  };
}

/** A worker has no preload links, so its script names what its imports import, and they load side by side. */
export function hoistWorkerImports(): Plugin {
  return {
    name: 'hoist-worker-imports',
    generateBundle(_options, bundle) {
      const importsOf = (name: string) => (bundle[name]?.type === 'chunk' ? bundle[name].imports : []);
      for (const file of Object.values(bundle)) {
        if (file.type !== 'chunk' || !file.isEntry) continue;
        const hoisted = file.imports.flatMap(importsOf).map((name) => `import"./${basename(name)}";`);
        file.code = hoisted.join('') + file.code;
      }
    },
  };
}
