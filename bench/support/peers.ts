import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { installPackages } from '../../e2e/interop/install.mjs';

const peersFolder = fileURLToPath(new URL('../../.cache/interop/bench-peers', import.meta.url));
installPackages(fileURLToPath(new URL('..', import.meta.url)), peersFolder);

export const parquetWasm = createRequire(join(peersFolder, 'package.json'))('parquet-wasm/node');
export const hyparquet = await import(pathToFileURL(join(peersFolder, 'node_modules/hyparquet/src/node.js')).href);
