// A tree of fields as the flat list that manifests and data files hold.

import type * as proto from '../../../proto/generated/schema.js';
import { isVariableWidth, type LanceField } from '../../arrow/field.ts';
import { encodeText } from '../../arrow/text/byte-text.ts';
import { EXTENSION_NAME } from '../logical-type.ts';

/** The item of a vector is part of its type, not a field of its own. */
function hasImpliedItem({ type, children }: LanceField): boolean {
  return type.kind === 'fixedList' && children[0].type.kind !== 'struct';
}

/** Numbers fields depth first. */
export function assignFieldIds(fields: readonly LanceField[], firstId = 0): LanceField[] {
  let nextId = firstId;
  const assign = (field: LanceField): LanceField => {
    const id = nextId++;
    return { ...field, id, children: hasImpliedItem(field) ? field.children : field.children.map(assign) };
  };
  return fields.map(assign);
}

export function toMetadataMessage(metadata: Record<string, string>): Record<string, Uint8Array> {
  return Object.fromEntries(Object.entries(metadata).map(([key, value]) => [key, encodeText(value)]));
}

/** Only legacy files go by it, but Lance still fills it in. */
function legacyEncodingOf(field: LanceField): number {
  if (field.type.kind === 'dictionary') return 3;
  if (isVariableWidth(field)) return 2;
  return field.type.kind === 'struct' || field.type.kind === 'null' ? 0 : 1;
}

function keysOf({ metadata }: LanceField) {
  const positionIn = (key: string) => Number(/^\d{1,9}$/.exec(metadata[`lance-schema:${key}:position`])?.[0] ?? 0);
  const position = positionIn('unenforced-primary-key');
  return {
    unenforcedPrimaryKey: position > 0 || /^(true|1|yes)$/i.test(metadata['lance-schema:unenforced-primary-key']),
    unenforcedPrimaryKeyPosition: position,
    unenforcedClusteringKeyPosition: positionIn('unenforced-clustering-key'),
  };
}

export function toFieldMessages(fields: readonly LanceField[], parentId = -1): proto.Field.$Properties[] {
  return fields.flatMap((field) => {
    const { id, name, logicalType, nullable, metadata, children } = field;
    const message = {
      id,
      parentId,
      name,
      logicalType,
      nullable,
      encoding: legacyEncodingOf(field),
      extensionName: metadata[EXTENSION_NAME] ?? '',
      metadata: toMetadataMessage(metadata),
      ...keysOf(field),
    };
    return [message, ...(hasImpliedItem(field) ? [] : toFieldMessages(children, id))];
  });
}
