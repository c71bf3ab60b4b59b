// The values of the system columns for rows of one fragment.
import { type ArrayData, buffered, type RowRange } from '../../arrow/array-data.ts';
import { bytesOf, viewAs } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { countRows, firstIndex } from '../../arrow/ranges.ts';
import { corrupt, invalid, parseAt } from '../../errors.ts';
import type { ReadContext } from '../../io/file-handle.ts';
import { allocate } from '../../limits.ts';
import { hasFeature } from '../feature-flags.ts';
import type { FragmentReader, ReadOptions } from '../fragment-reader.ts';
import type { Manifest } from '../manifest.ts';
import { decodeRowIds, decodeVersions, selectNumbers, sequenceBytes } from './sequence.ts';
import { CREATED_AT, ROW_ADDRESS, ROW_ID, ROW_OFFSET } from './system-columns.ts';

export function hasStableRowIds({ message }: Manifest): boolean {
  return hasFeature(message.readerFeatureFlags, 'stable row ids');
}

/** `fill` gets the low and the high half of each value. */
function uint64Array(length: number, fill: (halves: Uint32Array) => void): ArrayData {
  const halves = viewAs(Uint32Array, allocate(length * 8));
  fill(halves);
  return { length, values: bytesOf(halves) };
}

function setNumber(halves: Uint32Array, row: number, value: number): void {
  halves[row * 2] = value;
  halves[row * 2 + 1] = value / 2 ** 32;
}

function addresses(fragmentId: number, ranges: RowRange[]): ArrayData {
  return uint64Array(countRows(ranges), (halves) => {
    let at = 0;
    for (const { start, end } of ranges) {
      for (let row = start; row < end; row++) {
        halves[at++] = row;
        halves[at++] = fragmentId;
      }
    }
  });
}

async function offsets(reader: FragmentReader, ranges: RowRange[], signal?: AbortSignal): Promise<ArrayData> {
  const deleted = await reader.deletedRows(signal);
  const { firstRow } = reader.files.entryOf(reader.fragment);
  return uint64Array(countRows(ranges), (halves) => {
    let at = 0;
    for (const { start, end } of ranges) {
      let skipped = firstIndex(deleted.length, (i) => deleted[i] >= start);
      for (let row = start; row < end; row++) {
        setNumber(halves, at++, firstRow + row - skipped);
        if (deleted[skipped] === row) skipped++;
      }
    }
  });
}

/** Only for a fragment whose manifest entry holds the sequence. */
export async function inlineSequence({ files, fragment }: FragmentReader, field: LanceField, signal?: AbortSignal) {
  const { manifest, io, location } = files;
  const { message } = files.entryOf(fragment);
  const decode = () => {
    if (field.id === CREATED_AT.id)
      return decodeVersions(message?.inlineCreatedAtVersions ?? null, fragment.physicalRows);
    if (field.id !== ROW_ID.id)
      return decodeVersions(message?.inlineLastUpdatedAtVersions ?? null, fragment.physicalRows);
    if (!message?.inlineRowIds) throw corrupt(`fragment ${fragment.id} has no row ids`);
    return decodeRowIds(message.inlineRowIds, fragment.physicalRows);
  };
  return io.objects.get(`${field.name} ${fragment.id} ${location.store.location} ${manifest.path}`, signal, {
    load: async () => parseAt({ file: manifest.path }, decode),
    bytesOf: sequenceBytes,
  });
}

export async function readSystemColumn(
  reader: FragmentReader,
  field: LanceField,
  ranges: RowRange[],
  context: ReadContext,
): Promise<ArrayData> {
  const { fragment, files } = reader;
  if (field.id === ROW_OFFSET.id) return offsets(reader, ranges, context.signal);
  const isStable = hasStableRowIds(files.manifest);
  if (field.id === ROW_ADDRESS.id || (field.id === ROW_ID.id && !isStable)) return addresses(fragment.id, ranges);
  if (!isStable) throw invalid(`Only a table with stable row ids has "${field.name}". Leave that column out.`);
  const file = fragment.files.findLast(({ fieldIds }) => fieldIds.includes(field.id));
  if (file && ranges.length > 0) {
    const columns = new Map([[field.id, file.columnIndices[file.fieldIds.indexOf(field.id)]]]);
    return reader.readSource({ file, columns, field }, ranges, context);
  }
  const values = file ? [] : selectNumbers(await inlineSequence(reader, field, context.signal), ranges);
  return uint64Array(values.length, (halves) => {
    for (let row = 0; row < values.length; row++) setNumber(halves, row, values[row]);
  });
}

/** A system column for some physical rows, by default all of them, deleted ones included. */
export async function readLineage(
  reader: FragmentReader,
  field: LanceField,
  options: ReadOptions = {},
  ranges: RowRange[] = [{ start: 0, end: reader.fragment.physicalRows }],
): Promise<BigUint64Array> {
  const [data] = await reader.read([field], ranges, options);
  return viewAs(BigUint64Array, buffered(data).values).subarray(0, data.length);
}
