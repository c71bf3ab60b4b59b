// | index section? | transaction? | manifest | u64 position of the manifest | u16 u16 version | LANC |
// Each section is a u32 length and a protobuf message.
import * as proto from '../../proto/generated/table.js';
import { bytesAt, uintAt } from '../arrow/bytes.ts';
import type { LanceField } from '../arrow/field.ts';
import { parseAt } from '../errors.ts';
import { readField } from '../file/read-types.ts';
import { parseFields, parseMetadata } from '../file/schema.ts';
import { checkSignature } from '../file/signature.ts';

export const MANIFEST_FOOTER_BYTES = 16;

export interface Manifest {
  path: string;
  /** The whole file, which also holds the sections that `message` points at. */
  bytes: Uint8Array;
  message: proto.Manifest;
  /** As reads give them: a blob as its descriptor, and JSON as text. */
  fields: LanceField[];
  /** As the table declares them, which is what a writer needs. Reading with these gives JSON in its binary form. */
  declaredFields: LanceField[];
  metadata: Record<string, string>;
}

export function sectionAt(bytes: Uint8Array, position: number): Uint8Array {
  return bytesAt(bytes, position + 4, uintAt(bytes, position, 4));
}

export function parseManifest(bytes: Uint8Array, path: string): Manifest {
  checkSignature(bytes, path, bytes.length);
  const position = parseAt({ file: path }, () => uintAt(bytes, bytes.length - MANIFEST_FOOTER_BYTES, 8));
  return parseAt({ file: path, offset: position }, () => {
    const message = proto.Manifest.decode(sectionAt(bytes, position));
    const declaredFields = parseFields(message.fields);
    // Some writers recorded the wrong storage version, so a data file's entry is asked instead.
    const file = message.fragments[0]?.files[0];
    const isLegacy = file?.fileMajorVersion === 0 && file.fileMinorVersion <= 2;
    return {
      path,
      bytes,
      message,
      fields: declaredFields.map((field) => readField(field, isLegacy)),
      declaredFields,
      metadata: parseMetadata(message.schemaMetadata),
    };
  });
}

export function indicesOf({ path, bytes, message: { indexSection } }: Manifest): proto.IndexMetadata[] {
  if (indexSection === null) return [];
  return parseAt(
    { file: path, offset: indexSection },
    () => proto.IndexSection.decode(sectionAt(bytes, indexSection)).indices,
  );
}
