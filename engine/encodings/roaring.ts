// Roaring bitmaps in their portable form: deleted rows, and the fragments that an index covers.
import { corrupt } from '../errors.ts';
import { checkLimit } from '../limits.ts';

async function loadRoaring() {
  const library = await import('roaring-wasm');
  await library.roaringLibraryInitialize();
  return library;
}

/** The members, in rising order. */
export async function decodeRoaring(bytes: Uint8Array): Promise<Uint32Array> {
  const { RoaringBitmap32 } = await loadRoaring();
  const bitmap = RoaringBitmap32.deserialize(bytes, 'portable');
  try {
    checkLimit('decodedBytes', bitmap.size * 4);
    const members = bitmap.toUint32Array();
    // The library checks a bitmap's size but not its content.
    if (members.some((member, i) => i > 0 && member <= members[i - 1])) throw corrupt('a bitmap is out of order');
    return members;
  } finally {
    bitmap.dispose();
  }
}

export async function encodeRoaring(members: Iterable<number>): Promise<Uint8Array> {
  const { RoaringBitmap32 } = await loadRoaring();
  const bitmap = new RoaringBitmap32(members);
  try {
    bitmap.runOptimize();
    return bitmap.serialize('portable');
  } finally {
    bitmap.dispose();
  }
}
