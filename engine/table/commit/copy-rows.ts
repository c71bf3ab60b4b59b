// A table's rows as a writer takes them. A plain scan will not do: it gives JSON as text and blobs as descriptors.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { bitmapBytes, setBit } from '../../arrow/bitmap.ts';
import { type LanceField, uintField } from '../../arrow/field.ts';
import { firstIndex, startsOf } from '../../arrow/ranges.ts';
import { sumOf } from '../../arrow/sum.ts';
import { contentRange, viewRows } from '../../arrow/view-rows.ts';
import { isBlob, readField, someField } from '../../file/read-types.ts';
import { isBlobV2 } from '../../file/write/blob-fields.ts';
import { descriptorsOf, readBlobValues } from '../blobs/take-blobs.ts';
import type { FragmentReader } from '../fragment-reader.ts';
import { type RowBatch, type ScanRowsOptions, scanRows } from '../scan.ts';
import type { Snapshot } from '../snapshot.ts';
import type { ColumnBatch } from './fragment-writer.ts';
import { formatOf } from './writable.ts';

/** Of blobs in one batch, unless a single row has more. */
const BLOB_BYTES = 16 * 2 ** 20;
const RANGE = ['position', 'size'].map((name) => ({ ...uintField(64), name, nullable: true }));

function mapBlobs(field: LanceField, change: (blob: LanceField) => LanceField): LanceField {
  if (isBlob(field)) return change(field);
  return someField(field, isBlob)
    ? { ...field, children: field.children.map((child) => mapBlobs(child, change)) }
    : field;
}

/** A reference to an outside file may name a part of it, whether or not the schema has members for that. */
const withRange = (blob: LanceField) =>
  isBlobV2(blob) && blob.children.length === 2 ? { ...blob, children: [...blob.children, ...RANGE] } : blob;

/** Counts the bytes of blobs in a range of rows. */
function blobMeter(field: LanceField, data: ArrayData): (start: number, end: number) => number {
  if (isBlob(field)) {
    const starts = startsOf(descriptorsOf(field, data).map((descriptor) => descriptor?.size ?? 0));
    return (start, end) => starts[end] - starts[start];
  }
  const meters = field.children.flatMap((child, i) =>
    someField(child, isBlob) ? blobMeter(child, buffered(data).children[i]) : [],
  );
  return (start, end) => sumOf(meters, (meter) => meter(...contentRange(field, data, start, end)));
}

/** A blob that is an absolute URI stays one. Any other is copied, since its bytes may go with the old file. */
async function loadBlob(reader: FragmentReader, field: LanceField, data: ArrayData, signal?: AbortSignal) {
  const { length, children } = buffered(data);
  if (children.length === RANGE.length) return readBlobValues(reader, field, data, { signal });
  const [copied, outside, validity] = [0, 1, 2].map(() => new Uint8Array(bitmapBytes(length)));
  descriptorsOf(field, data).forEach((descriptor, row) => {
    if (!descriptor) return;
    setBit(validity, row);
    setBit(descriptor.kind === 'external' && descriptor.id === undefined ? outside : copied, row);
  });
  const contents = await readBlobValues(reader, field, { ...data, validity: copied }, { signal });
  const [, position, size, , uri] = children.map((member) => ({ ...member, validity: outside }));
  return { length, validity, children: [contents, uri, position, size] };
}

async function loadBlobs(
  reader: FragmentReader,
  field: LanceField,
  data: ArrayData,
  signal?: AbortSignal,
): Promise<ArrayData> {
  if (isBlob(field)) return loadBlob(reader, field, data, signal);
  if (!someField(field, isBlob)) return data;
  const { children } = buffered(data);
  return {
    ...data,
    children: await Promise.all(field.children.map((child, i) => loadBlobs(reader, child, children[i], signal))),
  };
}

async function* withBlobs(
  snapshot: Snapshot,
  fields: LanceField[],
  batches: AsyncIterable<RowBatch>,
  signal?: AbortSignal,
) {
  for await (const { fragment, columns, length } of batches) {
    const reader = snapshot.reader(fragment);
    const meters = fields.map((field, i) => blobMeter(field, columns[i]));
    const bytesIn = (start: number, end: number) => sumOf(meters, (meter) => meter(start, end));
    for (let start = 0, rows = 0; start < length; start += rows) {
      rows = Math.max(
        1,
        firstIndex(length - start, (row) => bytesIn(start, start + row + 1) > BLOB_BYTES),
      );
      const loads = fields.map((field, i) =>
        loadBlobs(reader, field, viewRows(field, columns[i], start, start + rows), signal),
      );
      yield { columns: await Promise.all(loads), length: rows };
    }
  }
}

/** Fits `writeTable`. The fields keep their ids. */
export function copyRows(
  snapshot: Snapshot,
  { omit, ...options }: ScanRowsOptions & { omit?(field: LanceField): boolean } = {},
): { fields: LanceField[]; metadata: Record<string, string>; batches: AsyncIterable<ColumnBatch> } {
  const { manifest, metadata } = snapshot;
  const declared = manifest.declaredFields.filter((field) => !omit?.(field));
  // Legacy files store the bytes of a blob like any others.
  if (formatOf(manifest) === '0.1' || !declared.some((field) => someField(field, isBlob))) {
    return { fields: declared, metadata, batches: scanRows(snapshot, declared, options) };
  }
  const stored = declared.map((field) => mapBlobs(field, (blob) => readField(blob)));
  const batches = withBlobs(snapshot, stored, scanRows(snapshot, stored, options), options.signal);
  return { fields: declared.map((field) => mapBlobs(field, withRange)), metadata, batches };
}
