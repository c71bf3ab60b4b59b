// A blob column is written from the blobs' bytes, but its pages hold only where each blob lies.
import { flattenFields, type LanceField } from '../../arrow/field.ts';
import { EXTENSION_NAME } from '../logical-type.ts';
import { BLOB_KEY, BLOB_V2, OLD_DESCRIPTOR, V2_DESCRIPTOR } from '../read-types.ts';

export const PACKED = { 'lance-encoding:packed': 'true' };

/** A struct of `data` and `uri`, and maybe `position` and `size` within the latter. */
export function isBlobV2({ metadata }: LanceField): boolean {
  return metadata[EXTENSION_NAME] === BLOB_V2;
}

/** Holds for such a column's descriptors too. */
export function isOldBlob(field: LanceField): boolean {
  return !isBlobV2(field) && (BLOB_KEY in field.metadata || field.logicalType === 'blob');
}

export function hasBlobs(field: LanceField): boolean {
  return flattenFields([field]).some((part) => isBlobV2(part) || isOldBlob(part));
}

/** The field as a data file's own schema has it. */
export function withV2Descriptors(field: LanceField): LanceField {
  if (!isBlobV2(field)) return { ...field, children: field.children.map(withV2Descriptors) };
  return { ...withDescriptors(field), metadata: { ...PACKED, [BLOB_KEY]: 'true' } };
}

/** The field as its columns hold it. */
export function withDescriptors(field: LanceField): LanceField {
  const struct = { ...field, type: { kind: 'struct' }, logicalType: 'struct' } as const;
  if (isOldBlob(field)) return { ...struct, metadata: { ...PACKED, [BLOB_KEY]: 'true' }, children: OLD_DESCRIPTOR };
  if (!isBlobV2(field)) return { ...field, children: field.children.map(withDescriptors) };
  return { ...struct, metadata: PACKED, children: V2_DESCRIPTOR };
}
