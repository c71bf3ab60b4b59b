import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { tableFromIPC } from 'apache-arrow';

/** Holds `<family>/<name>.lance`, made by `npm run fixtures`. */
export const fixturesFolder = fileURLToPath(new URL('../fixtures/data', import.meta.url));

const fixtures = new Map(
  readdirSync(fixturesFolder)
    .map((family) => join(fixturesFolder, family))
    .filter((folder) => existsSync(join(folder, 'expected.json')))
    .flatMap((folder) =>
      Object.entries(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'))).map(([name, files]) => [
        name,
        { folder, files },
      ]),
    ),
);

function fixture(name) {
  if (!fixtures.has(name)) throw new Error(`No fixture is named ${name}. There are: ${[...fixtures.keys()].join(' ')}`);
  return fixtures.get(name);
}

export const fixturePath = (name: string) => join(fixture(name).folder, `${name}.lance`);

/** The versions whose content is stored, oldest first. */
export const fixtureVersions = (name: string) => Object.keys(fixture(name).files).map(Number);

/** The fixtures whose content is stored. */
export const fixtureNames = () => [...fixtures.keys()].filter((name) => fixtureVersions(name).length > 0);

/** What pylance read from a fixture, by default from its latest version. */
export function expectedTable(name: string, { version = fixtureVersions(name).at(-1) } = {}) {
  const { folder, files } = fixture(name);
  return tableFromIPC(brotliDecompressSync(readFileSync(join(folder, files[version]))));
}
