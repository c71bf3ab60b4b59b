// The flat field list of a manifest or data file, as a tree.
import type * as proto from '../../proto/generated/schema.js';
import { flattenFields, isList, type LanceField } from '../arrow/field.ts';
import { decodeText } from '../arrow/text/byte-text.ts';
import { corrupt } from '../errors.ts';
import { checkLimit } from '../limits.ts';
import { EXTENSION_NAME, parseLogicalType } from './logical-type.ts';
import { isBlob } from './read-types.ts';

export function parseMetadata(stored: Record<string, Uint8Array>): Record<string, string> {
  // protobufjs gives an empty value as a plain array.
  return Object.fromEntries(
    Object.entries(stored).map(([key, value]) => [key, value.length > 0 ? decodeText(value) : '']),
  );
}

function checkChildren(field: LanceField): void {
  const { type, children } = field;
  const expected = isList(field) || type.kind === 'fixedList' ? 1 : 0;
  const isMapWhole = type.kind !== 'map' || (children[0]?.type.kind === 'struct' && children[0].children.length === 2);
  if (type.kind !== 'struct' && (children.length !== expected || !isMapWhole)) {
    throw corrupt(`the ${field.logicalType} field "${field.name}" has the wrong children`);
  }
}

export function parseFields(messages: readonly proto.Field[]): LanceField[] {
  const top: LanceField[] = [];
  const byId = new Map<number, { children: LanceField[]; depth: number }>([[-1, { children: top, depth: 0 }]]);
  let latest: LanceField | undefined;
  for (const { id, parentId, name, logicalType, nullable, extensionName, metadata: stored } of messages) {
    // A data file lists the members of a blob's descriptor right after it, with neither id nor parent.
    const parent = byId.get(id === -1 && latest && isBlob(latest) ? latest.id : parentId);
    if (!parent) throw corrupt(`the field "${name}" comes before its parent`);
    const { type, impliedChild } = parseLogicalType(logicalType, parent.depth);
    const metadata = { ...parseMetadata(stored), ...(extensionName && { [EXTENSION_NAME]: extensionName }) };
    const field: LanceField = {
      id,
      name,
      type,
      logicalType,
      nullable,
      metadata,
      children: impliedChild ? [impliedChild] : [],
    };
    parent.children.push(field);
    if (id >= 0) latest = field;
    // Some early writers list a vector's item as well; the type has already given it.
    if (id >= 0)
      byId.set(id, { children: impliedChild ? [] : field.children, depth: checkLimit('nesting', parent.depth + 1) });
  }
  for (const field of flattenFields(top)) checkChildren(field);
  return top;
}

export function isPackedStruct({ type, metadata }: LanceField): boolean {
  return (
    type.kind === 'struct' && ['packed', 'lance-encoding:packed'].some((key) => metadata[key]?.toLowerCase() === 'true')
  );
}

/** Whether a field's children, if it has any, are stored with it and not in columns of their own. */
export function isStoredWhole(field: LanceField): boolean {
  return isPackedStruct(field) || isBlob(field) || field.children.every((child) => child.id < 0);
}
