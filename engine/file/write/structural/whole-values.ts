// Encodes values one by one, as full-zip pages and packed structs hold them.
import { type ArrayData, buffered } from '../../../arrow/array-data.ts';
import { bitmapBytes } from '../../../arrow/bitmap.ts';
import { fixedBitsOf, isVariableWidth, type LanceField } from '../../../arrow/field.ts';
import { partAt } from '../../../arrow/ranges.ts';
import { hasNulls } from '../../../arrow/validity.ts';
import { type Compressor, compressValues, generalEncoding } from '../../../encodings/compress.ts';
import type { Encoding, PackedMember } from '../../../encodings/encoding.ts';
import { flattenFixedWidth, zipFixedSizeList } from '../../../encodings/fixed-size-list.ts';
import { packRows } from '../../../encodings/packed-struct.ts';
import { offsetBitsOf } from '../../../encodings/variable.ts';
import { forbiddenNull } from '../storable.ts';
import { type Choosing, fsstFor } from './candidates.ts';

export interface WholeValues extends PackedMember {
  data: ArrayData;
}

const SAMPLED_VALUES = 8;
const SAMPLED_BYTES = 32 * 1024;
/** Images and the like gain less than this from compression, and are better left quick to read. */
const WORTHWHILE_RATIO = 0.95;

/** Picks values by their bytes, since the long ones decide. */
function sampledRatio({ compress }: Compressor, data: ArrayData): number {
  const { length, offsets, values } = buffered(data);
  let ratio = 0;
  for (let i = 0.5; i < SAMPLED_VALUES; i++) {
    const row = partAt(offsets, Math.floor((offsets[length] * i) / SAMPLED_VALUES));
    const value = values.subarray(offsets[row], Math.min(offsets[row + 1], offsets[row] + SAMPLED_BYTES));
    ratio += compress(value).length / value.length / SAMPLED_VALUES;
  }
  return ratio;
}

function encodeStrings(field: LanceField, data: ArrayData, choosing: Choosing): WholeValues {
  const offsetBits = offsetBitsOf(field);
  const values: Encoding = { kind: 'variable', offsetBits };
  const plain = { encoding: values, bits: offsetBits, hasLength: true, data };
  const size = buffered(data).offsets[data.length];
  const { compressor, settings } = choosing;
  const fsst = fsstFor(data, settings);
  const ratio = compressor && size > 0 && settings.only !== 'fsst' ? sampledRatio(compressor, data) : 1;
  if (compressor && ratio < WORTHWHILE_RATIO && ratio * size < (fsst?.bytes ?? size)) {
    const compressed = compressValues(compressor, data);
    if (buffered(compressed).values.length < size)
      return { ...plain, encoding: generalEncoding(compressor, values), data: compressed };
  }
  if (!fsst || (fsst.bytes >= size * WORTHWHILE_RATIO && !fsst.isAsked)) return plain;
  return { ...plain, encoding: { kind: 'fsst', symbolTable: fsst.symbolTable, values }, data: fsst.compress() };
}

function encodeFixedWidth(field: LanceField, data: ArrayData): WholeValues {
  const { length } = data;
  const flat = flattenFixedWidth(field, data);
  const values = zipFixedSizeList(flat, length);
  return { encoding: flat.encoding, bits: (values.length / length) * 8, hasLength: false, data: { length, values } };
}

/** Lance reads a vector in a packed struct only from the form that is meant for strings. */
function hasRowLengths({ children }: LanceField): boolean {
  return children.some((member) => isVariableWidth(member) || member.type.kind === 'fixedList');
}

/** Lance reads these only from a full-zip page. */
export function isNullVector({ type, children }: LanceField): boolean {
  return type.kind === 'fixedList' && children[0].type.kind === 'null';
}

/** A packed struct has no levels of its own, so its members cannot be null. */
export function packStruct(name: string, field: LanceField, data: ArrayData, choosing: Choosing): WholeValues {
  const { length, validity, children } = buffered(data);
  const members = field.children.map((member, i) => {
    const own = { ...children[i], validity };
    const stored = isVariableWidth(member) ? encodeStrings(member, own, choosing) : encodeFixedWidth(member, own);
    const hasNullItems = !stored.hasLength && stored.bits !== fixedBitsOf(member);
    if (hasNullItems || hasNulls(children[i].validity, length, validity))
      throw forbiddenNull(`${name}.${member.name}`, 'Lance keeps none in a packed struct', 'Do not pack the struct');
    return stored;
  });
  const rows = packRows(
    members,
    members.map((member) => member.data),
    length,
  );
  if (hasRowLengths(field)) {
    const described = members.map(({ encoding, bits, hasLength }) => ({ encoding, bits, hasLength }));
    return { encoding: { kind: 'variablePackedStruct', members: described }, bits: 32, hasLength: true, data: rows };
  }
  const memberBits = members.map((member) => member.bits);
  const bits = memberBits.reduce((sum, width) => sum + width);
  const encoding: Encoding = { kind: 'packedStruct', memberBits, values: { kind: 'flat', bits } };
  return { encoding, bits, hasLength: false, data: { length, values: rows.values } };
}

/** Whether Lance reads values of this type from a full-zip page. */
export function canStoreWhole(field: LanceField, data: ArrayData): boolean {
  if (field.type.kind === 'struct') return hasRowLengths(field);
  if (isVariableWidth(field) || isNullVector(field)) return true;
  const bits = fixedBitsOf(field);
  if (bits === undefined || bitmapBytes(bits) * 8 !== bits) return false;
  const isBoolVector = field.logicalType.includes(':bool:');
  return !isBoolVector || flattenFixedWidth(field, data).buffers.length === 1;
}

export function encodeWholeValues(name: string, field: LanceField, data: ArrayData, choosing: Choosing): WholeValues {
  if (field.type.kind === 'struct') return packStruct(name, field, data, choosing);
  return isVariableWidth(field) ? encodeStrings(field, data, choosing) : encodeFixedWidth(field, data);
}
