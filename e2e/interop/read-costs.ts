// What reading from a static host costs, for the budgets in CI and for the benchmark.
import { scanTable } from '../support/check-reads.ts';
import { countRoundTrips } from '../support/round-trips.ts';

export const FIRST_ROWS = 100;
export const TARGETS = {
  firstRowsTrips: 4,
  firstRowsBytes: (table) => (table === 'vectors' ? 1_000_000 : 512_000),
  jumpTripsInOpenedFile: 1,
  jumpTripsInNewFile: 3,
  codeBytes: 250_000,
};

export async function firstRowsCost(openDataset, url) {
  const read = async () => scanTable(await openDataset(url), { limit: FIRST_ROWS });
  await read();
  return countRoundTrips(read);
}

/** After the first rows: jumps to later places in the first file, then one into the last file if there is another. */
export async function jumpCosts(openDataset, url) {
  const jumps = async (measure) => {
    const dataset = await openDataset(url);
    await scanTable(dataset, { limit: FIRST_ROWS });
    const jumpTo = async (offset) => ({
      offset,
      ...(await measure(() => scanTable(dataset, { offset, limit: FIRST_ROWS }))),
    });
    const rows = await dataset.countRows();
    const inOpenedFile = [];
    for (const share of [0.3, 0.95, 0.6]) inOpenedFile.push(await jumpTo(Math.floor(share * Math.min(rows, 2 ** 20))));
    return { inOpenedFile, inNewFile: dataset.fragments.length > 1 ? await jumpTo(rows - 54_321) : undefined };
  };
  await jumps((work) => work());
  return jumps(countRoundTrips);
}
