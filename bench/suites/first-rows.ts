import { readWithPylance } from '../../e2e/interop/pylance.ts';
import { FIRST_ROWS, firstRowsCost, TARGETS } from '../../e2e/interop/read-costs.ts';
import { assertSameTable } from '../../e2e/support/compare-tables.ts';
import { countRoundTrips } from '../../e2e/support/round-trips.ts';
import { lancelet } from '../support/library.ts';
import { hyparquet } from '../support/peers.ts';
import { atMost, kilobytes } from '../support/report.ts';
import { tables, withTableHost } from '../support/tables.ts';

export default (report) =>
  withTableHost({}, async (host) => {
    for (const { name, path } of tables) {
      const ours = await firstRowsCost(lancelet.openDataset, `${host.url}/${name}.lance`);
      assertSameTable(ours.result, await readWithPylance(path, { limit: FIRST_ROWS }));
      const theirs = await countRoundTrips(async () => {
        const file = await hyparquet.asyncBufferFromUrl({ url: `${host.url}/${name}.parquet` });
        return hyparquet.parquetReadObjects({ file, rowEnd: FIRST_ROWS });
      });
      report.row(`First ${FIRST_ROWS} rows, cold, from a static host`, {
        table: name,
        'round trips': atMost(ours.trips, TARGETS.firstRowsTrips),
        requests: ours.requests,
        read: atMost(ours.bytes, TARGETS.firstRowsBytes(name), kilobytes),
        'hyparquet trips': theirs.trips,
        'hyparquet read': kilobytes(theirs.bytes),
      });
    }
  });
