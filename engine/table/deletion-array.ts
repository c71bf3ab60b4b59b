// A deletion file of the array kind: an Arrow IPC file with one column of 32-bit row numbers.
// Its few header fields are read directly, since apache-arrow's reader trusts their lengths and would add
// about 30 kB to the code that the first rows wait for.
import { bytesAt, uintAt, viewAs } from '../arrow/bytes.ts';
import { flatBuffer } from '../encodings/flat-buffer.ts';
import { decompress, loadCodec } from '../encodings/general.ts';
import { corrupt, unsupported } from '../errors.ts';
import { concatBytes } from '../io/concat-bytes.ts';
import { leadingText } from '../io/file-signature.ts';

const RECORD_BATCH = 3;
const ZSTD = 1;
const CONTINUATION = 0xffffffff;

// RecordBatch: 0 length, 2 buffers (validity, then values; each a u64 offset and a u64 size), 3 compression.
async function valuesOfBatch(header: Uint8Array, batch: number, body: Uint8Array): Promise<Uint8Array> {
  const { slot, uint, follow } = flatBuffer(header);
  const values = (follow(slot(batch, 2)) || header.length) + 4 + 16;
  let bytes = bytesAt(body, uintAt(header, values, 8), uintAt(header, values + 8, 8));
  const compression = follow(slot(batch, 3));
  if (compression !== 0 && bytes.length > 0) {
    if (uint(compression, 0, 1) !== ZSTD) throw unsupported('deletion files compressed with LZ4');
    await loadCodec('zstd');
    // A plain size of -1 marks a buffer that was left uncompressed.
    bytes = uintAt(bytes, 4, 4) === CONTINUATION ? bytes.subarray(8) : decompress('zstd', bytes);
  }
  return bytesAt(bytes, 0, uint(batch, 0, 8) * 4);
}

// | "ARROW1", padded | messages: | 0xffffffff | u32 size | header | body | | 0xffffffff 0 | footer |
// Message: 1 header kind, 2 header, 3 body size.
export async function decodeDeletionArray(file: Uint8Array): Promise<Uint32Array> {
  if (!leadingText(file).startsWith('ARROW1')) throw corrupt('a deletion file is not in Arrow format');
  const batches: Uint8Array[] = [];
  let position = 8;
  while (uintAt(file, position, 4) === 0) position += 4;
  for (;;) {
    if (uintAt(file, position, 4) !== CONTINUATION) throw corrupt('a deletion file has a broken message');
    const header = bytesAt(file, position + 8, uintAt(file, position + 4, 4));
    if (header.length === 0) return viewAs(Uint32Array, concatBytes(batches)).sort();
    const { u32, slot, uint, follow } = flatBuffer(header);
    const message = u32(0);
    const body = bytesAt(file, position + 8 + header.length, uint(message, 3, 8));
    if (uint(message, 1, 1) === RECORD_BATCH) {
      batches.push(await valuesOfBatch(header, follow(slot(message, 2)) || header.length, body));
    }
    position += 8 + header.length + body.length;
  }
}
