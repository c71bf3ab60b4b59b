// A struct stored row by row, so that one read fetches all its members.

import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { bytesAt, copyBytes, uintAt, viewAs } from '../arrow/bytes.ts';
import type { LanceField } from '../arrow/field.ts';
import { corrupt } from '../errors.ts';
import { allocate } from '../limits.ts';
import { putUint } from './encoder.ts';
import type { PackedMember } from './encoding.ts';
import { decodeFlat } from './flat.ts';

export function checkMemberCount(field: LanceField, count: number): void {
  if (field.type.kind !== 'struct' || field.children.length !== count) {
    throw corrupt(`a packed struct of ${count} members is stored for "${field.name}"`);
  }
}

// Each row is | member 0 | member 1 | ... |.
export function decodePackedStruct(
  field: LanceField,
  memberBits: number[],
  bytes: Uint8Array,
  length: number,
): ArrayData {
  checkMemberCount(field, memberBits.length);
  if (memberBits.some((bits) => bits % 8 !== 0)) throw corrupt('a packed struct member has no size in whole bytes');
  const stride = memberBits.reduce((sum, bits) => sum + bits / 8, 0);
  const rows = bytesAt(bytes, 0, stride * length);
  let position = 0;
  const children = memberBits.map((bits, member) => {
    const width = bits / 8;
    const values = allocate(width * length);
    for (let row = 0, from = position; row < length; row++, from += stride) {
      copyBytes(rows, from, from + width, values, row * width);
    }
    position += width;
    return decodeFlat(field.children[member], bits, values, length);
  });
  return { length, children };
}

/**
 * Splits rows of `| member 0 | length of member 1 | member 1 | ... |` into each member's still encoded values.
 * A null struct has no bytes, and gets blank members.
 */
export function splitVariablePackedStruct(members: PackedMember[], rows: ArrayData): ArrayData[] {
  const { length, offsets: rowOffsets, values: bytes } = buffered(rows);
  const cursors = rowOffsets.slice(0, length);
  const isBlank = (row: number) => rowOffsets[row] === rowOffsets[row + 1];
  const split = members.map(({ bits, hasLength }): ArrayData => {
    const width = bits / 8;
    const offsets = viewAs(Int32Array, allocate((length + 1) * 4));
    for (let row = 0; row < length; row++) {
      let size = hasLength ? 0 : width;
      if (!isBlank(row)) {
        if (hasLength) size = uintAt(bytes, cursors[row], Math.min(width, 8));
        const end = cursors[row] + size + (hasLength ? width : 0);
        if (end > rowOffsets[row + 1]) throw corrupt('a member of a packed struct ends outside its row');
        cursors[row] = end;
      }
      offsets[row + 1] = offsets[row] + size;
    }
    const values = allocate(hasLength ? offsets[length] : width * length);
    for (let row = 0; row < length; row++) {
      const size = offsets[row + 1] - offsets[row];
      if (!isBlank(row)) copyBytes(bytes, cursors[row] - size, cursors[row], values, offsets[row]);
    }
    return hasLength ? { length, offsets, values } : { length, values };
  });
  if (cursors.some((cursor, row) => cursor !== rowOffsets[row + 1]))
    throw corrupt('a packed struct row has spare bytes');
  return split;
}

/** Lays each member's encoded values out row by row: the reverse of both functions above. */
export function packRows(members: Omit<PackedMember, 'encoding'>[], stored: ArrayData[], length: number): ArrayData {
  const fixedBytes = members.reduce((sum, { bits }) => sum + bits / 8, 0);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row <= length; row++) offsets[row] = row * fixedBytes;
  for (const member of stored)
    if (member.offsets) for (let row = 0; row <= length; row++) offsets[row] += member.offsets[row];
  const values = allocate(offsets[length]);
  const cursors = offsets.slice();
  for (const [i, { bits, hasLength }] of members.entries()) {
    const { offsets: from, values: content } = buffered(stored[i]);
    const width = bits / 8;
    for (let row = 0; row < length; row++) {
      const start = hasLength ? from[row] : row * width;
      const size = hasLength ? from[row + 1] - start : width;
      if (hasLength) putUint(values, cursors[row], width, size);
      if (hasLength) cursors[row] += width;
      copyBytes(content, start, start + size, values, cursors[row]);
      cursors[row] += size;
    }
  }
  return { length, offsets, values };
}
