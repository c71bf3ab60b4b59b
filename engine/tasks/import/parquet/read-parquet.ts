import type { Field } from 'apache-arrow';
import { type FileMetaData, parquetMetadataAsync, parquetSchema } from 'hyparquet';
import { byteLengthOf } from '../../../arrow/array-data.ts';
import type { LanceField } from '../../../arrow/field.ts';
import { fieldFromArrow } from '../../../arrow/from-arrow-type.ts';
import { sumOf } from '../../../arrow/sum.ts';
import { checkedMessages } from '../../../encodings/arrow-messages.ts';
import { LanceError } from '../../../errors.ts';
import type { FileBatch, FileTable, Reading } from '../reading.ts';
import { assemble } from './assemble.ts';
import { LeafReader, type LeafRows } from './leaf-reader.ts';
import { readPages } from './pages.ts';
import { type Column, columnOf, leavesOf } from './schema.ts';

const ARROW_SCHEMA = 'ARROW:schema';
const BATCH_BYTES = 4 * 2 ** 20;
const MAX_BATCH_ROWS = 2 ** 16;
/** A dictionary hides how large rows are, so batches start small and grow. */
const FIRST_BATCH_ROWS = 128;

function storableField(field: Field): LanceField | undefined {
  try {
    return fieldFromArrow(field);
  } catch {
    return undefined;
  }
}

/** The Arrow types that the file was written from, where it says. They only refine what Parquet's schema gives. */
async function arrowHints(base64?: string): Promise<(LanceField | undefined)[]> {
  if (!base64) return [];
  const { RecordBatchReader } = await import('apache-arrow');
  try {
    const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
    const { schema } = await (await RecordBatchReader.from(checkedMessages([bytes]))).open();
    return schema.fields.map(storableField);
  } catch {
    return [];
  }
}

async function* readBatches(
  { file }: Reading,
  { row_groups: groups }: FileMetaData,
  columns: Column[],
): AsyncGenerator<FileBatch> {
  const leaves = columns.flatMap(leavesOf);
  const codecs = groups.flatMap((group) => group.columns.map((chunk) => chunk.meta_data?.codec));
  const compressors = codecs.some((codec) => codec !== 'UNCOMPRESSED')
    ? (await import('hyparquet-compressors')).compressors
    : undefined;
  let batchRows = FIRST_BATCH_ROWS;
  file.advance(0);
  for (const group of groups) {
    const readers = leaves.map((leaf, i) => {
      const { meta_data: chunk, file_path: elsewhere } = group.columns[i];
      if (chunk && !elsewhere) return new LeafReader(leaf, readPages(file, chunk, leaf, compressors));
      const message =
        'This Parquet file is encrypted or keeps its columns in other files. Write it again as one plain file.';
      throw new LanceError('unsupported', message);
    });
    const storedRows = Math.ceil((BATCH_BYTES * Number(group.num_rows)) / (Number(group.total_byte_size) || 1));
    for (let left = Number(group.num_rows); left > 0; ) {
      const length = Math.max(1, Math.min(left, batchRows, storedRows));
      const taken = new Map<Column, LeafRows>();
      for (const [i, reader] of readers.entries()) taken.set(leaves[i], await reader.take(length));
      const arrays = columns.map((column) => assemble(column, taken));
      const bytes = arrays.reduce((sum, array) => sum + byteLengthOf(array), 1);
      batchRows = Math.min(MAX_BATCH_ROWS, 8 * batchRows, Math.ceil((length * BATCH_BYTES) / bytes));
      left -= length;
      yield { columns: arrays, length };
    }
  }
}

export async function readParquet(reading: Reading): Promise<FileTable> {
  const { file } = reading;
  const slice = async (start: number, end = file.size) => (await file.read(start, end)).slice().buffer;
  const footer = await parquetMetadataAsync({ byteLength: file.size, slice }, { geoparquet: false });
  const { [ARROW_SCHEMA]: arrowSchema, ...metadata } = Object.fromEntries(
    (footer.key_value_metadata ?? []).map(({ key, value = '' }) => [key, value]),
  );
  const hints = await arrowHints(arrowSchema);
  const root = parquetSchema(footer);
  const columns = root.children.map((node, i) =>
    columnOf(
      [root, node],
      { slot: 0, defined: 0, depth: 0 },
      hints[i]?.name === node.element.name ? hints[i] : undefined,
    ),
  );
  return {
    fields: columns.map(({ field }) => field),
    metadata,
    totalRows: sumOf(footer.row_groups, (group) => Number(group.num_rows)),
    batches: readBatches(reading, footer, columns),
  };
}
