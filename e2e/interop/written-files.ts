import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableToIPC } from 'apache-arrow';
import { columnsFromArrow, fieldsFromArrow, metadataFromArrow } from '../../engine/arrow/from-arrow.ts';
import { DataFileWriter } from '../../engine/file/write/file-writer.ts';
import { assignFieldIds } from '../../engine/file/write/schema-messages.ts';
import { NodeStore } from '../../engine/io/node/node-store.ts';
import { rowsOf } from '../support/check-reads.ts';
import { assertSameTable } from '../support/compare-tables.ts';
import { seededRandom } from '../support/seeded-random.ts';
import { openWithLancedb, readWithLancedb, runLancedbQuery } from './lancedb.ts';
import { readWithPylance } from './pylance.ts';
import { python } from './python.ts';

const COMMIT = `
  from lance.file import LanceFileReader
  from lance.fragment import DataFile, FragmentMetadata
  file = DataFile("0.lance", args["fieldIds"], args["columnIndices"], args["majorVersion"], args["minorVersion"])
  schema = LanceFileReader(args["path"] + "/data/0.lance").metadata().schema
  lance.LanceDataset.commit(args["path"], lance.LanceOperation.Overwrite(schema, [FragmentMetadata(0, [file], args["rows"])]))`;

/** Writes one data file, with options that `writeDataset` does not offer, and has pylance make it a dataset. */
export async function writeOneFile(path: string, table, options) {
  const fields = assignFieldIds(fieldsFromArrow(table.schema));
  const sink = await new NodeStore(path).create('data/0.lance');
  const writer = new DataFileWriter(sink, fields, metadataFromArrow(table.schema), options);
  for (const batch of table.batches) await writer.write(columnsFromArrow(batch), batch.numRows);
  await python(COMMIT, { path, ...(await writer.finish()) });
}

function someRows(table, seed) {
  const random = seededRandom(seed);
  const scattered = Array.from({ length: 25 }, () => Math.floor(random() * table.numRows));
  const offsets = [...new Set([0, ...scattered, table.numRows - 1])].sort((a, b) => a - b);
  return {
    offsets,
    rows: rowsOf(
      table,
      offsets.map((offset) => [offset, offset + 1]),
    ),
  };
}

/** Each throws unless a reference gives `expected` by scan and by take. */
const judges = {
  async pylance(path, expected, seed = 1) {
    assertSameTable(await readWithPylance(path), expected, { label: "pylance's scan" });
    if (expected.numRows === 0) return;
    const { offsets, rows } = someRows(expected, seed);
    assertSameTable(await readWithPylance(path, { take: offsets }), rows, { label: `pylance's take of ${offsets}` });
  },

  async lancedb(path, expected, seed = 1) {
    const scanned = await readWithLancedb(path);
    if (scanned.numRows === 0 && expected.numRows === 0) return;
    assertSameTable(scanned, expected, { label: "lancedb's scan" });
    const { offsets, rows } = someRows(expected, seed);
    const table = await openWithLancedb(path);
    const taken = await runLancedbQuery(table.takeOffsets(offsets)).finally(() => table.close());
    assertSameTable(taken, rows, { label: `lancedb's take of ${offsets}` });
  },
};

/** `options` go to `write_dataset`. */
export function writeWithPylance(path: string, table, options = {}) {
  writeFileSync(`${path}.arrows`, tableToIPC(table));
  const code =
    'lance.write_dataset(pa.ipc.open_stream(args["path"] + ".arrows").read_all(), args["path"], **args["options"])';
  return python(code, { path, options });
}

export const dataBytes = (path: string) =>
  readdirSync(join(path, 'data')).reduce((sum, file) => sum + statSync(join(path, 'data', file)).size, 0);

/**
 * Throws unless pylance and lancedb read `expected`. One that cannot read pylance's own writing of the table
 * either is no judge of ours; the result says how many were excused for that.
 */
export async function assertReferencesRead(
  path: string,
  expected,
  { format = '2.2', seed = 1, writeControl = undefined } = {},
) {
  let excused = 0;
  for (const [name, judge] of Object.entries(judges)) {
    await judge(path, expected, seed).catch(async (error) => {
      const control = path.replace(/\.lance$/, `-${name}.lance`);
      const written = writeControl?.(control) ?? writeWithPylance(control, expected, { data_storage_version: format });
      if (
        await written
          .then(() => judge(control, expected, seed))
          .then(
            () => true,
            () => false,
          )
      )
        throw error;
      excused++;
    });
  }
  return excused;
}
