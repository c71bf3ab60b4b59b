import { jumpCosts, TARGETS } from '../../e2e/interop/read-costs.ts';
import { lancelet } from '../support/library.ts';
import { atMost, kilobytes } from '../support/report.ts';
import { tables, withTableHost } from '../support/tables.ts';

export default (report) =>
  withTableHost({}, async (host) => {
    for (const { name } of tables) {
      const { inOpenedFile, inNewFile } = await jumpCosts(lancelet.openDataset, `${host.url}/${name}.lance`);
      const worst = (figure) => Math.max(...inOpenedFile.map((jump) => jump[figure]));
      report.row('Jump to a row (in an opened file: the worst of three)', {
        table: name,
        'trips, opened file': atMost(worst('trips'), TARGETS.jumpTripsInOpenedFile),
        'read, opened file': kilobytes(worst('bytes')),
        'trips, new file': inNewFile && atMost(inNewFile.trips, TARGETS.jumpTripsInNewFile),
        'read, new file': inNewFile && kilobytes(inNewFile.bytes),
      });
    }
  });
