import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openDataset } from '../../engine/index.ts';
import { compileFilter } from '../../engine/query/filter.ts';
import { canSort, sortRows } from '../../engine/query/sort.ts';
import { fixturePath } from '../support/fixtures.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { python } from './python.ts';

const folder = scratchFolder();

/** Ties are put in table order. Null where pylance cannot sort the column. */
const ORDER = `
from lance.dataset import ColumnOrdering
dataset = lance.dataset(args["path"])
table = dataset.to_table(columns=[args["column"]], filter=args.get("filter"), with_row_address=True)
every = dataset.to_table(columns=[], with_row_address=True)["_rowaddr"].to_pylist()
offset_of = {address: offset for offset, address in enumerate(every)}
keyed = pa.table({"key": table[args["column"]], "at": [offset_of[address] for address in table["_rowaddr"].to_pylist()]})
order = [ColumnOrdering("key", ascending=not args["descending"]), ColumnOrdering("at")]
result = lance.write_dataset(keyed, "memory://").to_table(columns=["at"], order_by=order)["at"].to_pylist()`;

test.each([
  ['types-2.2', undefined],
  ['indexed', "tag != 'tag 1'"],
])('sorting %s gives the order of pylance', async (name, text) => {
  const path = fixturePath(name);
  const { snapshot } = await openDataset(path);
  const filter = text && (await compileFilter(snapshot.fields, text));
  for (const { name: column } of snapshot.fields.filter(canSort)) {
    for (const descending of [false, true]) {
      const { offsets } = await sortRows(snapshot, { column, descending, filter });
      expect([...offsets], `${column} ${descending}`).toEqual(
        await python(ORDER, { path, column, descending, filter: text }),
      );
    }
  }
});

test('neighbours are those of the exact search in pylance', async () => {
  const path = join(folder, 'vectors.lance');
  const vector = await python(
    `
    import numpy as np
    random = np.random.default_rng(1)
    values = random.normal(size=(3000, 24))
    values[5], values[6, 0] = 0, np.nan
    nulls = pa.array(np.arange(3000) % 9 == 1)
    columns = {kind: pa.FixedSizeListArray.from_arrays(pa.array(values.astype(kind).ravel()), 24, mask=nulls) for kind in ("float16", "float32", "float64")}
    lance.write_dataset(pa.table({"id": np.arange(3000), **columns}), args["path"], max_rows_per_file=700).delete("id % 4 = 0")
    result = random.normal(size=24).astype("float32").tolist()`,
    { path },
  );
  const dataset = await openDataset(path);
  for (const column of ['float16', 'float32', 'float64']) {
    for (const metric of ['l2', 'cosine', 'dot']) {
      for (const filter of [undefined, 'id < 20']) {
        const expected = await python(
          `
          nearest = {"column": args["column"], "q": args["vector"], "k": 25, "metric": args["metric"]}
          result = lance.dataset(args["path"]).to_table(columns=["id", "_distance"], nearest=nearest, filter=args.get("filter"), prefilter=True).to_pydict()`,
          { path, column, vector, metric, filter },
        );
        const table = await dataset.nearest(vector, { column, metric, filter, k: 25, columns: ['id'] });
        expect([...table.getChild('id')].map(Number), `${column} ${metric} ${filter}`).toEqual(expected.id);
        for (const [i, distance] of [...table.getChild('_distance')].entries())
          expect(distance).toBeCloseTo(expected._distance[i], 4);
      }
    }
  }
});
