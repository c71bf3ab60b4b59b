import { openUntilRows, viewerAddress } from '../../e2e/interop/viewer-host.ts';
import { withBrowser } from '../support/browser.ts';
import { race } from '../support/race.ts';
import { atMost, milliseconds, times } from '../support/report.ts';
import { tables, withTableHost } from '../support/tables.ts';

const NETWORK = { latency: 50 };

export default (report) =>
  withTableHost(NETWORK, (host) =>
    withBrowser(NETWORK, async ({ browser, viewerUrl, pagesUrl }) => {
      const visit = (pageUrl, file) => async () => {
        const { page, milliseconds } = await openUntilRows(browser, viewerAddress(pageUrl, `${host.url}/${file}`));
        await page.close();
        return { milliseconds };
      };
      for (const { name } of tables) {
        const medians = await race(
          {
            lancelet: visit(viewerUrl, `${name}.lance`),
            hyparquet: visit(`${pagesUrl}hyparquet.html`, `${name}.parquet`),
          },
          { rounds: 3 },
        );
        report.row(
          `Navigation to the first painted rows: cold, HTTP/1.1, ${NETWORK.latency} ms latency on code and data`,
          {
            table: name,
            lancelet: milliseconds(medians.lancelet),
            'hyparquet page': milliseconds(medians.hyparquet),
            '÷ hyparquet': atMost(medians.lancelet / medians.hyparquet, 1, times),
          },
        );
      }
    }),
  );
