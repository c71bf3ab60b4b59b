import { TARGETS } from '../../e2e/interop/read-costs.ts';
import { codeBeforeFirstRows } from '../../e2e/interop/viewer-host.ts';
import { viewerFolder, withBrowser } from '../support/browser.ts';
import { atMost, kilobytes } from '../support/report.ts';
import { tables, withTableHost } from '../support/tables.ts';

export default (report) =>
  withTableHost({}, (host) =>
    withBrowser({}, async ({ browser }) => {
      for (const { name } of tables) {
        const sizes = Object.values(await codeBeforeFirstRows(browser, viewerFolder, `${host.url}/${name}.lance`));
        const total = sizes.reduce((sum, size) => sum + size, 0);
        report.row('Code fetched before the first rows', {
          table: name,
          files: sizes.length,
          gzipped: atMost(total, TARGETS.codeBytes, kilobytes),
        });
      }
    }),
  );
