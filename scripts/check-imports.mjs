// Fails when an import points against the layers in docs/architecture.md.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';

// A layer may import from itself and from lower ranks. The first matching prefix wins.
const LAYERS = [
  ['app/', 10],
  ['bin/', 9],
  ['workers/', 9],
  ['engine/errors.ts', 1],
  ['engine/limits.ts', 1],
  ['engine/tasks/', 7],
  ['engine/query/', 6],
  ['engine/inspect/', 6],
  ['engine/table/', 5],
  ['engine/file/', 4],
  ['engine/encodings/', 3],
  ['engine/arrow/', 2],
  ['engine/io/', 2],
  ['engine/', 8],
  ['proto/', 0],
];
const IMPORT = /(?:^|\n)\s*(?:import|export)\s+(type\s)?[^'";]*?from\s*'([^']+)'|\bimport\s*\(?\s*'([^']+)'/g;

const rankOf = (path) => LAYERS.find(([prefix]) => path.startsWith(prefix))?.[1];

function violation(file, specifier, typeOnly) {
  if (!specifier.startsWith('.')) {
    const isUi = /^(react|@tanstack)/.test(specifier);
    if (isUi && !file.startsWith('app/')) return 'only app/ may use React';
    if (specifier === 'comlink' && file.startsWith('engine/')) return 'the engine knows nothing of workers';
    return undefined;
  }
  const target = posix.join(posix.dirname(file), specifier);
  const rank = rankOf(target);
  if (rank === undefined) return target === 'package.json' ? undefined : 'source may import only source';
  if (rank > rankOf(file)) return 'it points to a higher layer';
  if (file.startsWith('app/') && rank < rankOf('workers/') && !typeOnly)
    return 'the page takes only types from the engine';
  return undefined;
}

export function violationsIn(file, code) {
  return [...code.matchAll(IMPORT)].flatMap(([, typeOnly, from, dynamic]) => {
    const reason = violation(file, from ?? dynamic, typeOnly !== undefined);
    return reason ? [`${file}: import of ${from ?? dynamic}: ${reason}`] : [];
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const files = readdirSync('.')
    .filter((folder) => rankOf(`${folder}/`) !== undefined)
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
    )
    .filter((path) => /\.tsx?$/.test(path) && !/\.(test|d)\.tsx?$/.test(path));
  const violations = files.flatMap((file) => violationsIn(file, readFileSync(file, 'utf8')));
  console.log(violations.join('\n') || `Imports point one way in ${files.length} files.`);
  process.exitCode = violations.length > 0 ? 1 : 0;
}
