import { openWithLancedb } from '../../e2e/interop/lancedb.ts';
import { readWithPylance } from '../../e2e/interop/pylance.ts';
import { assertSameTable } from '../../e2e/support/compare-tables.ts';
import { seededRandom } from '../../e2e/support/seeded-random.ts';
import { lancelet } from '../support/library.ts';
import { race, timed } from '../support/race.ts';
import { atMost, kilobytes, milliseconds, times } from '../support/report.ts';
import { openOverS3, s3Intercept } from '../support/s3-front.ts';
import { tables, withTableHost } from '../support/tables.ts';

const TAKEN_ROWS = 100;

/** Each call gives new rows, the same for every reader, so that no cache answers. Sorted, as lancedb returns them. */
function scatteredRows(rowCount) {
  const random = seededRandom(rowCount);
  const stride = Math.floor(rowCount / TAKEN_ROWS);
  return () => Array.from({ length: TAKEN_ROWS }, (_, step) => step * stride + Math.floor(random() * stride));
}

async function takers(dataset, table) {
  const rowCount = await dataset.countRows();
  const [ours, theirs] = [scatteredRows(rowCount), scatteredRows(rowCount)];
  return { lancelet: () => dataset.take(ours()), lancedb: () => table.takeOffsets(theirs()).toArrow() };
}

/** The traffic of a second take, when the files are open. */
async function traffic(host, take) {
  await take();
  host.log.length = 0;
  await take();
  return { requests: host.log.length, bytes: host.bytesSent() };
}

export default (report) =>
  withTableHost({ intercept: s3Intercept }, async (host) => {
    for (const { name, path } of tables) {
      const dataset = await lancelet.openDataset(path);
      const expected = await readWithPylance(path, { take: scatteredRows(await dataset.countRows())() });
      const local = await takers(dataset, await openWithLancedb(path));
      const medians = await race(
        { lancelet: timed(local.lancelet), lancedb: timed(local.lancedb) },
        { check: (result, label) => assertSameTable(result, expected, { label, metadata: false }), rounds: 21 },
      );
      const remote = await takers(
        await lancelet.openDataset(`${host.url}/${name}.lance`),
        await openOverS3(host, name),
      );
      const [ours, theirs] = [await traffic(host, remote.lancelet), await traffic(host, remote.lancedb)];
      report.row(`Take of ${TAKEN_ROWS} scattered rows from an open table: time from disk, traffic over HTTP`, {
        table: name,
        lancelet: milliseconds(medians.lancelet),
        lancedb: milliseconds(medians.lancedb),
        '÷ lancedb': atMost(medians.lancelet / medians.lancedb, 1.5, times),
        "requests (lancedb's)": atMost(ours.requests, theirs.requests),
        read: kilobytes(ours.bytes),
        'lancedb read': kilobytes(theirs.bytes),
      });
    }
  });
