// hyparquet gives JavaScript values, not Arrow, so agreement with it is checked on rows spread over the table.
const SAMPLED_ROWS = 200;

const sampledRows = (rows) =>
  Array.from({ length: SAMPLED_ROWS }, (_, step) => Math.floor(((rows - 1) * step) / (SAMPLED_ROWS - 1)));

function plain(value) {
  if (value === undefined || value === null) return null;
  if (typeof value === 'bigint' || value instanceof Date) return Number(value);
  if (typeof value !== 'object') return value;
  const unwrapped = value.toJSON?.() ?? value;
  return (Symbol.iterator in unwrapped ? [...unwrapped] : Object.values(unwrapped)).map(plain);
}

export function sampleOfTable(table) {
  const columns = table.schema.names.toSorted().map((name) => table.getChild(name));
  return JSON.stringify(columns.map((column) => sampledRows(table.numRows).map((row) => plain(column.get(row)))));
}

/** Reads every column as hyparquet does fastest: in chunks, without building rows. */
export async function readChunks(hyparquet, file) {
  const chunks = [];
  await hyparquet.parquetRead({ file, onChunk: (chunk) => chunks.push(chunk) });
  return chunks;
}

export function sampleOfChunks(chunks) {
  const rows = Math.max(...chunks.map((chunk) => chunk.rowEnd));
  const valueAt = (name, row) => {
    const chunk = chunks.find(
      ({ columnName, rowStart, rowEnd }) => columnName === name && rowStart <= row && row < rowEnd,
    );
    return plain(chunk.columnData[row - chunk.rowStart]);
  };
  const names = [...new Set(chunks.map((chunk) => chunk.columnName))].sort();
  return JSON.stringify(names.map((name) => sampledRows(rows).map((row) => valueAt(name, row))));
}
