// Two types are not read as they are declared: a blob comes out as its descriptor, and JSON as text.
import type { ArrayData } from '../arrow/array-data.ts';
import { type LanceField, uintField } from '../arrow/field.ts';
import { EXTENSION_NAME } from './logical-type.ts';

export const BLOB_KEY = 'lance-encoding:blob';
export const BLOB_V2 = 'lance.blob.v2';

const member = (name: string, bits: 8 | 32 | 64, nullable = false) => ({ ...uintField(bits), name, nullable });

export const OLD_DESCRIPTOR: LanceField[] = [member('position', 64, true), member('size', 64, true)];

export const V2_DESCRIPTOR: LanceField[] = [
  member('kind', 8),
  member('position', 64),
  member('size', 64),
  member('blob_id', 32),
  { ...uintField(8), name: 'blob_uri', type: { kind: 'string', large: false }, logicalType: 'string' },
];

/** True for a blob field both as it is declared and as it is read. */
export function isBlob({ type, metadata }: LanceField): boolean {
  if (metadata[EXTENSION_NAME] === BLOB_V2) return type.kind === 'struct';
  return BLOB_KEY in metadata && (type.kind === 'struct' || (type.kind === 'binary' && type.large));
}

export function isJsonText({ type, logicalType }: LanceField): boolean {
  return logicalType === 'json' && type.kind === 'string';
}

export function someField(field: LanceField, test: (field: LanceField) => boolean): boolean {
  return test(field) || field.children.some((child) => someField(child, test));
}

function descriptorField(field: LanceField): LanceField {
  const struct = { ...field, type: { kind: 'struct' }, logicalType: 'struct' } as const;
  if (field.metadata[EXTENSION_NAME] !== BLOB_V2 && field.children.length !== V2_DESCRIPTOR.length)
    return { ...struct, children: OLD_DESCRIPTOR };
  return { ...struct, metadata: { [BLOB_KEY]: 'true', 'lance-encoding:packed': 'true' }, children: V2_DESCRIPTOR };
}

/** A declared field as a scan gives it. Legacy files store the bytes of a blob like any others. */
export function readField(field: LanceField, isLegacy = false): LanceField {
  if (isBlob(field) && !isLegacy) return descriptorField(field);
  if (field.logicalType === 'json') {
    const metadata = { ...field.metadata, [EXTENSION_NAME]: 'arrow.json', 'ARROW:extension:metadata': '' };
    return { ...field, type: { kind: 'string', large: false }, metadata };
  }
  const children = field.children.map((child) => readField(child, isLegacy));
  return children.every((child, i) => child === field.children[i]) ? field : { ...field, children };
}

/** Replaces the arrays of the fields for which `convert` gives one, at any depth. */
export function convertArrays(
  field: LanceField,
  data: ArrayData,
  convert: (field: LanceField, data: ArrayData) => ArrayData | undefined,
): ArrayData {
  const converted = convert(field, data);
  if (converted || !data.children) return converted ?? data;
  return { ...data, children: data.children.map((child, i) => convertArrays(field.children[i], child, convert)) };
}
