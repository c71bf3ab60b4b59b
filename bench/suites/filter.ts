import assert from 'node:assert/strict';
import { openWithLancedb } from '../../e2e/interop/lancedb.ts';
import { lancelet } from '../support/library.ts';
import { race, timed } from '../support/race.ts';
import { milliseconds, times } from '../support/report.ts';
import { tables } from '../support/tables.ts';

const FILTERS = {
  integers: ['value = 7', 'value BETWEEN 100 AND 600', 'value % 7 = 0'],
  sentences: ["text LIKE '%ab%'", "text ILIKE '%AB%'", 'length(text) > 100', "regexp_like(text, 'a[bc]+d')"],
  nested: ["array_has(tags, 'a')", 'place.height < 0.5 AND id > 1000'],
};

export default async (report) => {
  for (const { name, path } of tables) {
    for (const filter of FILTERS[name] ?? []) {
      const [dataset, table] = [await lancelet.openDataset(path), await openWithLancedb(path)];
      const expected = await table.countRows(filter);
      const medians = await race(
        { lancelet: timed(() => dataset.countRows({ filter })), lancedb: timed(() => table.countRows(filter)) },
        { check: (count) => assert.equal(count, expected) },
      );
      report.row('Counting the matches of a filter, from disk and without an index', {
        table: name,
        filter: `\`${filter}\``,
        lancelet: milliseconds(medians.lancelet),
        lancedb: milliseconds(medians.lancedb),
        '÷ lancedb': times(medians.lancelet / medians.lancedb),
      });
    }
  }
};
