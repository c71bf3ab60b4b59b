import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = process.env.LANCELET_CORPUS ?? fileURLToPath(new URL('../../../shared/corpus', import.meta.url));

/** Datasets written by many Lance releases, kept outside the repository. Empty when they are not there. */
export const corpus = ['generated', 'public']
  .map((group) => join(root, group))
  .filter((folder) => existsSync(folder))
  .flatMap((folder) => readdirSync(folder).map((name) => ({ name, path: join(folder, name) })))
  .filter(({ name }) => name.endsWith('.lance'));
