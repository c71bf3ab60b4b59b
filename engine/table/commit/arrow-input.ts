// The forms in which users hand over Arrow data. Shapes are tested, not classes, so any copy of apache-arrow will do.
import type { RecordBatch, Schema, Table } from 'apache-arrow';
import { bytesOf } from '../../arrow/bytes.ts';
import { columnsFromArrow, fieldsFromArrow, metadataFromArrow } from '../../arrow/from-arrow.ts';
import { sumOf } from '../../arrow/sum.ts';
import { invalid, type LanceError } from '../../errors.ts';
import { matchColumns } from './match-schema.ts';
import type { TableData } from './write-table.ts';

type Batches = Iterable<RecordBatch | Table> | AsyncIterable<RecordBatch | Table>;

/** Bytes are Arrow IPC, in its stream or file form. */
export type ArrowInput = Table | RecordBatch | Batches | Uint8Array | ArrayBuffer;

const isTable = (value: object): value is Table => 'batches' in value && 'schema' in value;
const isBatch = (value: object): value is RecordBatch => 'data' in value && 'schema' in value;

function notArrow(): LanceError {
  return invalid('The data is not Arrow. Give a Table, RecordBatches, or the bytes of an Arrow IPC stream or file.');
}

/** Unless compressed, the batches are views on the bytes, so reading them all costs little and tells the row count. */
async function readIpc(bytes: Uint8Array): Promise<{ schema: Schema; batches: RecordBatch[] }> {
  const { openIpc } = await import('../../encodings/arrow-ipc.ts');
  try {
    const read = (start: number, end: number) => bytes.subarray(start, end);
    const reader = await openIpc({ size: bytes.length, read, chunks: () => [bytes] });
    const { schema } = reader;
    if (schema) return { schema, batches: await reader.readAll() };
  } catch (cause) {
    const problem = `The bytes are not Arrow IPC that Lancelet reads (${cause instanceof Error ? cause.message : cause}).`;
    throw invalid(`${problem} Check that they are whole.`, { cause });
  }
  throw notArrow();
}

async function* batchesOf(input: unknown): AsyncGenerator<RecordBatch> {
  if (typeof input !== 'object' || input === null) throw notArrow();
  if (isTable(input)) yield* input.batches;
  else if (isBatch(input)) yield input;
  else if (Symbol.iterator in input || Symbol.asyncIterator in input) {
    for await (const item of input as Batches) yield* batchesOf(item);
  } else throw notArrow();
}

const rowsIn = (parts: readonly { numRows: number }[]) => sumOf(parts, ({ numRows }) => numRows);

/** Takes the first batch of a stream, to learn its schema. */
export async function openArrowInput(given: ArrowInput): Promise<TableData> {
  const isBytes = ArrayBuffer.isView(given) || given instanceof ArrayBuffer;
  const ipc = isBytes ? await readIpc(ArrayBuffer.isView(given) ? bytesOf(given) : new Uint8Array(given)) : undefined;
  const input = ipc?.batches ?? given;
  const source = batchesOf(input);
  const first = await source.next();
  const schema = ipc?.schema ?? (given as { schema?: Schema }).schema ?? first.value?.schema;
  if (!schema) {
    throw invalid('There are no batches to take a schema from. Give an empty Table instead.');
  }
  const fields = fieldsFromArrow(schema);

  function convert(batch: RecordBatch) {
    const columns = columnsFromArrow(batch);
    if (batch.schema === schema) return { columns, length: batch.numRows };
    const required = fields.map((field) => ({ ...field, nullable: false }));
    const matches = matchColumns(fieldsFromArrow(batch.schema), required);
    return { columns: matches.map(({ position }) => columns[position]), length: batch.numRows };
  }

  async function* batches() {
    try {
      if (!first.done && first.value.numRows > 0) yield convert(first.value);
      for await (const batch of source) if (batch.numRows > 0) yield convert(batch);
    } finally {
      await source.return(undefined);
    }
  }

  const totalRows = Array.isArray(input) ? rowsIn(input) : (input as { numRows?: number }).numRows;
  return { fields, metadata: metadataFromArrow(schema), batches: batches(), totalRows };
}
