// From rows of a blob column to handles on their bytes.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { bitmapBytes, bothValid, getBit, setBit } from '../../arrow/bitmap.ts';
import { uintAt, viewAs } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { partAt } from '../../arrow/ranges.ts';
import { decodeText } from '../../arrow/text/byte-text.ts';
import { corrupt, invalid } from '../../errors.ts';
import { isBlob, OLD_DESCRIPTOR, someField } from '../../file/read-types.ts';
import type { StoreOptions } from '../../io/store.ts';
import { allocate } from '../../limits.ts';
import { nonNullBlobs } from '../as-written.ts';
import type { FragmentReader } from '../fragment-reader.ts';
import { project } from '../projection.ts';
import { mapAhead } from '../read-ahead.ts';
import type { Snapshot } from '../snapshot.ts';
import { BLOB_KINDS, type BlobDescriptor, type LanceBlob, StoredBlob } from './blob.ts';

const BLOBS_AT_ONCE = 64;
/** The one kind for which a base id of 0 does not mean that there is none. */
const MANAGED_UNDER_BASE = 5;

const isDescriptor = (field: LanceField) => isBlob(field) && field.type.kind === 'struct';

/** `data` is what a read gives for the blob field `field`. */
export function descriptorsOf(field: LanceField, data: ArrayData): (BlobDescriptor | null)[] {
  const members = buffered(data).children.map(buffered);
  const isOld = field.children.length === OLD_DESCRIPTOR.length;
  const validity = isOld ? nonNullBlobs(data) : bothValid(data.validity, members[0].validity);
  return Array.from({ length: data.length }, (_, row) => {
    if (validity && !getBit(validity, row)) return null;
    const number = (member: number, width: number) => uintAt(members[member].values, row * width, width);
    if (isOld) return { kind: 'inline', position: number(0, 8), size: number(1, 8), uri: '' };
    const kind = BLOB_KINDS[number(0, 1)];
    if (!kind) throw corrupt(`a blob in "${field.name}" is of the unknown kind ${number(0, 1)}`);
    const { offsets, values } = members[4];
    const uri = decodeText(values.subarray(offsets[row], offsets[row + 1]));
    const id = number(3, 4) || (number(0, 1) === MANAGED_UNDER_BASE ? 0 : undefined);
    return { kind, position: number(1, 8), size: number(2, 8), id, uri };
  });
}

function openBlobs(reader: FragmentReader, field: LanceField, descriptors: (BlobDescriptor | null)[]) {
  const [source] = reader.sourcesOf(field);
  return descriptors.map(
    (descriptor) => descriptor && new StoredBlob(descriptor, reader.files, source.file, field.name),
  );
}

/** The bytes behind descriptors that were read from one fragment, as an array of large binary. */
export async function readBlobValues(
  reader: FragmentReader,
  field: LanceField,
  descriptors: ArrayData,
  options: StoreOptions = {},
): Promise<ArrayData> {
  const blobs = openBlobs(reader, field, descriptorsOf(field, descriptors));
  const { length } = blobs;
  const offsets = viewAs(Int32Array, allocate((length + 1) * 4));
  const validity = new Uint8Array(bitmapBytes(length));
  let size = 0;
  for (const [row, blob] of blobs.entries()) {
    if (blob) setBit(validity, row);
    size += (await blob?.size(options)) ?? 0;
    offsets[row + 1] = size;
  }
  const values = allocate(size);
  const copy = async (row: number) => values.set((await blobs[row]?.read(options)) ?? [], offsets[row]);
  for await (const _ of mapAhead(blobs.keys(), BLOBS_AT_ONCE, copy));
  return { length, validity: blobs.includes(null) ? validity : undefined, offsets, values };
}

export interface PlacedBlob {
  /** The way to it within its row's value, such as `.frames[2]`. */
  path: string;
  blob: StoredBlob | null;
}

/** For each row, every blob within the column's value, at any depth. */
export async function blobsInRows(
  snapshot: Snapshot,
  column: string,
  rows: number[],
  { signal }: StoreOptions = {},
): Promise<PlacedBlob[][]> {
  const [{ field, source, extract }] = project(snapshot.fields, [column]);
  if (!someField(field, isDescriptor)) throw invalid(`"${column}" holds no blobs. Read it with scan or take.`);
  const [stored] = await snapshot.take([source], rows, { signal });
  const parsed = new Map<ArrayData, (BlobDescriptor | null)[]>();
  const walk = (
    reader: FragmentReader,
    part: LanceField,
    data: ArrayData,
    at: number,
    path: string,
    isNull: boolean,
  ): PlacedBlob[] => {
    if (!someField(part, isDescriptor)) return [];
    const isMissing = isNull || (data.validity !== undefined && !getBit(data.validity, at));
    if (isDescriptor(part)) {
      const descriptors = parsed.get(data) ?? descriptorsOf(part, data);
      parsed.set(data, descriptors);
      return [{ path, blob: isMissing ? null : openBlobs(reader, part, [descriptors[at]])[0] }];
    }
    const { children, offsets } = buffered(data);
    if (part.type.kind === 'struct')
      return part.children.flatMap((child, i) =>
        walk(reader, child, children[i], at, `${path}.${child.name}`, isMissing),
      );
    const [start, end] =
      part.type.kind === 'fixedList' ? [at * part.type.size, (at + 1) * part.type.size] : offsets.subarray(at, at + 2);
    const items = Array.from({ length: isMissing ? 0 : end - start }, (_, i) => i);
    return items.flatMap((i) => walk(reader, part.children[0], children[0], start + i, `${path}[${i}]`, false));
  };
  const data = extract(stored);
  return rows.map((row, at) =>
    walk(snapshot.reader(snapshot.fragments[partAt(snapshot.fragmentStarts, row)]), field, data, at, '', false),
  );
}

/** One entry for each row; where the column's values hold several blobs, as lists do, one for each of those. */
export async function takeBlobs(
  snapshot: Snapshot,
  offsets: Iterable<number | bigint>,
  options: StoreOptions & { column: string },
): Promise<(LanceBlob | null)[]> {
  if (!(Symbol.iterator in Object(offsets)) || typeof options?.column !== 'string')
    throw invalid('Give an array of offsets, and the name of a blob column as "column".');
  const rows = Array.from(offsets, (offset) => (typeof offset === 'bigint' ? Number(offset) : offset));
  return (await blobsInRows(snapshot, options.column, rows, options)).flat().map(({ blob }) => blob);
}
