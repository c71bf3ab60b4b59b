import { RecordBatchStreamWriter } from 'apache-arrow';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { byteLengthOf } from '../../arrow/array-data.ts';
import { flattenFields, type LanceField } from '../../arrow/field.ts';
import { valueAt } from '../../arrow/text/value.ts';
import { toArrowSchema } from '../../arrow/to-arrow.ts';
import { parquetColumn } from './parquet-columns.ts';
import type { BatchEncoder } from './write-file.ts';

/** Of Arrow data. The library takes an object for each value, so a row group weighs several times this. */
const GROUP_BYTES = 4 * 2 ** 20;
const GROUP_ROWS = 2 ** 17;

/** Arrow's readers restore from it what Parquet's types lack: zones, durations, the size of vectors. */
function arrowSchemaText(fields: LanceField[], metadata: Record<string, string>): string {
  const bytes = new RecordBatchStreamWriter()
    .reset(undefined, toArrowSchema(fields, metadata))
    .finish()
    .toUint8Array(true);
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

export function parquetEncoder(fields: LanceField[], metadata: Record<string, string>): BatchEncoder {
  const columns = fields.map((field) => parquetColumn(field));
  const output = new ByteWriter();
  const writer = new ParquetWriter({
    writer: output,
    schema: [{ name: 'schema', num_children: fields.length }, ...columns.flatMap(({ elements }) => elements)],
    // The library would order unsigned integers and decimals by their stored form.
    statistics: false,
    kvMetadata: [{ key: 'ARROW:schema', value: arrowSchemaText(fields, metadata) }],
  });
  // A dictionary would take -0 for 0.
  const encodings = fields.map((field) =>
    flattenFields([field]).some(({ type }) => type.kind === 'float') ? ('PLAIN' as const) : undefined,
  );
  let group = fields.map((): unknown[] => []);
  let groupBytes = 0;

  function writeGroup() {
    const columnData = fields.map(({ name }, at) => ({
      name,
      data: group[at],
      encoding: encodings[at],
      offsetIndex: false,
    }));
    if (group[0].length > 0) writer.write({ columnData, rowGroupSize: group[0].length });
    group = fields.map(() => []);
    groupBytes = 0;
  }

  function drain() {
    const bytes = output.getBytes().slice();
    output.index = 0;
    return [bytes];
  }

  return {
    head: drain(),
    encode(batch) {
      for (const [at, data] of batch.columns.entries()) {
        for (let row = 0; row < batch.length; row++)
          group[at].push(columns[at].convert(valueAt(fields[at], data, row)));
        groupBytes += byteLengthOf(data);
      }
      if (groupBytes >= GROUP_BYTES || group[0].length >= GROUP_ROWS) writeGroup();
      return drain();
    },
    finish() {
      writeGroup();
      writer.finish();
      return drain();
    },
  };
}
