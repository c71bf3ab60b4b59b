// The zstd library, loaded on demand, with its output bounded.
import { uintAt } from '../arrow/bytes.ts';
import { GrowingBuffer } from '../arrow/growing-buffer.ts';
import { corrupt } from '../errors.ts';

const FRAME_MAGIC = 0xfd2fb528;
/** The largest window that zstd's own decoder accepts by default. */
const MAX_WINDOW = 2 ** 27;

let library: typeof import('fzstd');

export async function loadZstd(): Promise<void> {
  library ??= await import('fzstd');
}

export function isZstdFrame(bytes: Uint8Array): boolean {
  return bytes.length > 5 && uintAt(bytes, 0, 4) === FRAME_MAGIC;
}

/** The library allocates the window that a frame's header asks for, so the header is checked first. */
function checkWindow(frame: Uint8Array, plainSize: number): void {
  if (!isZstdFrame(frame)) throw corrupt('zstd data has no signature');
  const descriptor = frame[4];
  const isSingleSegment = (descriptor & 0x20) !== 0;
  const dictionaryIdBytes = [0, 1, 2, 4][descriptor & 3];
  const window = isSingleSegment
    ? uintAt(frame, 5 + dictionaryIdBytes, 1 << (descriptor >> 6))
    : 2 ** (10 + (frame[5] >> 3));
  if (window > (isSingleSegment ? plainSize : MAX_WINDOW))
    throw corrupt(`zstd data asks for a window of ${window} bytes`);
}

function decompressFrame(frame: Uint8Array, maxSize: number, reserve: (size: number) => Uint8Array): number {
  checkWindow(frame, maxSize);
  let size = 0;
  new library.Decompress((block) => {
    if (size + block.length > maxSize) throw corrupt(`zstd data holds more than its stated ${maxSize} bytes`);
    reserve(size + block.length).set(block, size);
    size += block.length;
  }).push(frame, true);
  return size;
}

/** Returns how many bytes the frame held. */
export function decompressZstdInto(frame: Uint8Array, target: Uint8Array): number {
  return decompressFrame(frame, target.length, () => target);
}

/** For a frame whose plain size is not stored. */
export function decompressZstdStream(frame: Uint8Array): Uint8Array {
  const plain = new GrowingBuffer(frame.length);
  return plain.finish(decompressFrame(frame, MAX_WINDOW, (size) => plain.reserve(size)));
}
