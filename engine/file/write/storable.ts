// What each file format has no place for, refused before anything is written.
import { fixedBitsOf, isList, isVariableWidth, type LanceField } from '../../arrow/field.ts';
import { unstorable } from '../../arrow/from-arrow-type.ts';
import { LanceError } from '../../errors.ts';
import { isPackedStruct } from '../schema.ts';
import { isBlobV2, isOldBlob } from './blob-fields.ts';
import type { WritableFormat } from './settings.ts';

const NEWER_FORMAT = 'Write the table in file format 2.2.';
const UNPACK = 'Remove the metadata that asks for a packed struct.';

function checkPacked({ children }: LanceField, name: string, format: WritableFormat): void {
  for (const member of children) {
    const isVariable = isVariableWidth(member);
    if (isVariable ? format !== '2.2' : member.type.kind === 'fixedList' && format === '2.1')
      throw unstorable(name, `packs a ${member.logicalType} in file format ${format}`, `${NEWER_FORMAT} Or: ${UNPACK}`);
    if (!isVariable && (fixedBitsOf(member) ?? 1) % 8 !== 0)
      throw unstorable(name, `packs a ${member.logicalType}`, UNPACK);
  }
}

function checkBlob(field: LanceField, name: string, format: WritableFormat, isInList: boolean): void {
  const members = field.children.map((member) => `${member.name} ${member.logicalType}`).join(', ');
  if (isBlobV2(field)) {
    if (format !== '2.2') throw unstorable(name, `is a lance.blob.v2 column, in file format ${format}`, NEWER_FORMAT);
    if (!/^data large_binary, uri string(, position uint64, size uint64)?$/.test(members))
      throw unstorable(name, 'is marked as lance.blob.v2', 'Make it a struct of data (LargeBinary) and uri (Utf8).');
  } else if (field.type.kind !== 'binary' || !field.type.large || isInList) {
    const problem = `is marked as a blob but is ${isInList ? 'inside a list' : `a ${field.logicalType}`}`;
    throw unstorable(name, problem, 'Make it a LargeBinary outside any list, or remove lance-encoding:blob.');
  } else if (format === '2.2') {
    const cure = 'Give it the extension type lance.blob.v2, or write the table in file format 2.1.';
    throw unstorable(name, 'is an old-style blob column, in file format 2.2', cure);
  }
}

function checkField(field: LanceField, name: string, format: WritableFormat, isInList: boolean): void {
  const { type, children } = field;
  const isStructVector = type.kind === 'fixedList' && children[0].type.kind === 'struct';
  if (format !== '2.2' && (type.kind === 'map' || isStructVector)) {
    const what = isStructVector ? 'a fixed-size list of structs' : 'a map';
    throw unstorable(name, `is ${what}, in file format ${format}`, NEWER_FORMAT);
  }
  if (type.kind === 'struct' && children.length === 0 && isInList && format !== '2.0')
    throw unstorable(name, 'is a struct without members inside a list', 'Give it a member, or leave it out.');
  if (isOldBlob(field) || isBlobV2(field)) {
    checkBlob(field, name, format, isInList);
    return;
  }
  if (isPackedStruct(field)) checkPacked(field, name, format);
  for (const child of children) checkField(child, `${name}.${child.name}`, format, isInList || isList(field));
}

export function checkStorable(fields: readonly LanceField[], format: WritableFormat): void {
  for (const field of fields) checkField(field, field.name, format, false);
}

export function forbiddenNull(
  name: string,
  reason = 'its field is not nullable',
  cure = 'Make it nullable',
): LanceError {
  return new LanceError('invalid-input', `"${name}" holds a null, but ${reason}. ${cure}, or fill in the nulls.`);
}
