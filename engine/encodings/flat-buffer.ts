import { uintAt } from '../arrow/bytes.ts';

/** Reads the FlatBuffers tables of Arrow's headers, checking each position. 0 stands for an absent one. */
export function flatBuffer(bytes: Uint8Array) {
  const u32 = (at: number) => uintAt(bytes, at, 4);
  const slot = (table: number, index: number) => {
    const vtable = table - (u32(table) | 0);
    const offset = 4 + 2 * index < uintAt(bytes, vtable, 2) ? uintAt(bytes, vtable + 4 + 2 * index, 2) : 0;
    return offset && table + offset;
  };
  const uint = (table: number, index: number, width: number) => {
    const at = slot(table, index);
    return at && uintAt(bytes, at, width);
  };
  return { u32, slot, uint, follow: (at: number) => at && at + u32(at) };
}
