import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { serveFolder } from '../support/file-server.ts';
import { countRoundTrips } from '../support/round-trips.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { LARGE_TABLES, largeTable, SCALED_TABLES, tablesFolder } from './large-tables.ts';
import { readWithPylance } from './pylance.ts';
import { python } from './python.ts';
import { FORMATS } from './random-tables.ts';
import { FIRST_ROWS, firstRowsCost, jumpCosts, TARGETS } from './read-costs.ts';

const folder = scratchFolder();
const server = await serveFolder(tablesFolder);
afterAll(() => server.close());
const urlOf = (name) => `${server.url}/${name}.lance`;

test('requests made together count as one round trip', async () => {
  const get = async () => (await fetch(urlOf('missing'))).arrayBuffer();
  const cost = await countRoundTrips(() => Promise.all([get().then(get), get(), get().then(get).then(get)]));
  expect(cost).toMatchObject({ trips: 3, requests: 6 });
});

describe.each(LARGE_TABLES)('%s on a static host', (name) => {
  test('the first rows stay within their round trips and bytes', async () => {
    const path = await largeTable(name);
    const { trips, bytes, log, result } = await firstRowsCost(openDataset, urlOf(name));
    assertSameTable(result, await readWithPylance(path, { limit: FIRST_ROWS }));
    expect(trips, log.join('\n')).toBeLessThanOrEqual(TARGETS.firstRowsTrips);
    expect(bytes, log.join('\n')).toBeLessThanOrEqual(TARGETS.firstRowsBytes(name));
  });

  test('a jump stays within its round trips', async () => {
    const path = await largeTable(name);
    const { inOpenedFile, inNewFile } = await jumpCosts(openDataset, urlOf(name));
    for (const jump of inNewFile ? [...inOpenedFile, inNewFile] : inOpenedFile) {
      assertSameTable(jump.result, await readWithPylance(path, { offset: jump.offset, limit: FIRST_ROWS }));
      const target = jump === inNewFile ? TARGETS.jumpTripsInNewFile : TARGETS.jumpTripsInOpenedFile;
      expect(jump.trips, jump.log.join('\n')).toBeLessThanOrEqual(target);
    }
  });
});

test('ten times the rows, fragments or columns cost no further round trip', async () => {
  const costs = {};
  for (const name of Object.keys(SCALED_TABLES)) {
    await largeTable(name);
    costs[name] = await firstRowsCost(openDataset, urlOf(name));
    expect(costs[name].trips, costs[name].log.join('\n')).toBeLessThanOrEqual(costs.base.trips);
  }
});

describe.each(FORMATS)('a take in format %s', (format) => {
  test.each(['flights', 'sentences', 'vectors', 'nested'])(
    'reads only the chunks that it needs of %s',
    async (name) => {
      const path = join(folder, `${name}-${format}.lance`);
      const rows = await python(
        `
      table = lance.dataset(args["source"]).head(8000 if "vectors" in args["path"] else 1_000_000)
      result = lance.write_dataset(table, args["path"], data_storage_version=args["format"]).count_rows()`,
        { source: await largeTable(name), path, format },
      );
      const host = await serveFolder(path);
      onTestFinished(() => host.close());
      const dataset = await openDataset(host.url);
      await dataset.take([0, rows - 1]);

      const expectTakeWithin = async (budget, shares) => {
        const take = shares.map((share) => Math.floor(share * rows));
        const { bytes, log, result } = await countRoundTrips(() => dataset.take(take));
        assertSameTable(result, await readWithPylance(path, { take }));
        expect(bytes).toBeGreaterThan(0);
        expect(bytes, log.join('\n')).toBeLessThan(budget);
      };
      // The first read of a page also fetches its chunk table, its dictionary and the gaps between merged reads.
      const [file] = readdirSync(join(path, 'data'));
      await expectTakeWithin(statSync(join(path, 'data', file)).size / 10, [0.7, 0.2, 0.45]);
      // Other rows of those pages cost a chunk of up to 8 kB in each of at most six columns.
      // 2.0 has no chunks: there a string's bytes are guessed, to save the round trip for its offsets.
      const bytesPerRow = format === '2.0' ? 64_000 : 6 * 8192;
      await expectTakeWithin(3 * bytesPerRow, [0.703, 0.203, 0.453]);
    },
  );
});
