// A 2.0 file with the encodings that today's Lance still reads but no longer writes.
import { packBlock } from '../../engine/encodings/fastlanes.ts';
import * as file from '../../proto/generated/file.js';
import { ArrayEncoding, ColumnEncoding } from '../../proto/generated/v2_0.js';

const ROWS = 2500;
const rows = (value) => Array.from({ length: ROWS }, (_, row) => value(row));

export const HANDMADE_VALUES = {
  signed: rows((row) => BigInt((row % 31) - 15)),
  unsigned: rows((row) => (row * 7) % 2000),
  lanes: rows((row) => row % 8),
  even: rows((row) => String(row).padStart(4, '0')),
  in_column: rows((row) => row % 251),
  in_file: rows((row) => row % 13),
  listed: rows((row) => (row % 5 === 0 ? null : 'x'.repeat(row % 3))),
};

function packBits(values, width) {
  const bytes = Buffer.alloc(Math.ceil((values.length * width) / 8));
  for (let bit = 0; bit < values.length * width; bit++)
    bytes[bit >> 3] |= ((Number(values[Math.floor(bit / width)]) >> (bit % width)) & 1) << (bit & 7);
  return bytes;
}

function packLanes(values, width) {
  const blocks = [0, 1024, 2048].map((start) => {
    const [plain, packed] = [new Uint32Array(1024), new Uint8Array(128 * width)];
    plain.set(values.slice(start, start + 1024));
    packBlock(new Uint8Array(plain.buffer), 32, width, packed);
    return packed;
  });
  return Buffer.concat(blocks);
}

const u64s = (values) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
const flat = (bitsPerValue, bufferType = 0, bufferIndex = 0) => ({
  flat: { bitsPerValue, buffer: { bufferType, bufferIndex } },
});
const noNulls = (values) => ({ nullable: { noNulls: { values } } });
const packing = (bits, packedBits, signed = false) => ({
  uncompressedBitsPerValue: bits,
  compressedBitsPerValue: packedBits,
  signed,
  buffer: {},
});

function slot(name, Message, message) {
  const any = { typeUrl: `/lance.encodings.${name}`, value: Message.encode(message).finish() };
  return { direct: { encoding: file.Any.encode(any).finish() } };
}

export function handmadeFile(): Buffer {
  const values = HANDMADE_VALUES;
  let bytes = Buffer.alloc(0);
  const add = (buffer) => {
    const place = [bytes.length, buffer.length];
    bytes = Buffer.concat([bytes, buffer, Buffer.alloc(-buffer.length & 63)]);
    return place;
  };
  const buffers = (buffer) => (buffer ? add(buffer) : []).map((number) => [number]);
  const column = (encoding, inPage, { inColumn = undefined, length = ROWS } = {}) => {
    const [bufferOffsets, bufferSizes] = buffers(inPage);
    const [offsets, sizes] = buffers(inColumn);
    return file.ColumnMetadata.encode({
      encoding: slot('ColumnEncoding', ColumnEncoding, { values: {} }),
      pages: [{ bufferOffsets, bufferSizes, length, encoding: slot('ArrayEncoding', ArrayEncoding, encoding) }],
      bufferOffsets: offsets,
      bufferSizes: sizes,
    }).finish();
  };

  const text = Buffer.from(values.listed.join(''));
  let end = 0;
  const ends = values.listed.map((value) => {
    end += value?.length ?? 0;
    return value === null ? end + text.length + 1 : end;
  });
  const list = { offsets: noNulls(flat(64)), nullOffsetAdjustment: text.length + 1, numItems: text.length };
  const columns = [
    column(noNulls({ bitpacked: packing(64, 5, true) }), packBits(values.signed, 5)),
    column(noNulls({ bitpacked: packing(16, 11) }), packBits(values.unsigned, 11)),
    column(noNulls({ bitpackedForNonNeg: packing(32, 3) }), packLanes(values.lanes, 3)),
    column(noNulls({ fixedSizeBinary: { bytes: noNulls(flat(8)), byteWidth: 4 } }), Buffer.from(values.even.join(''))),
    column(noNulls(flat(8, 1)), undefined, { inColumn: Buffer.from(values.in_column) }),
    column(noNulls(flat(8, 2, 1)), undefined),
    column({ list }, u64s(ends)),
    column(noNulls(flat(8)), text, { length: text.length }),
  ];
  const types = ['int64', 'uint16', 'uint32', 'string', 'uint8', 'uint8', 'string'];
  const fields = Object.keys(values).map((name, id) => ({
    name,
    id,
    parentId: -1,
    logicalType: types[id],
    nullable: true,
  }));
  const descriptor = file.FileDescriptor.encode({ schema: { fields }, length: ROWS }).finish();
  const globals = [add(descriptor), add(Buffer.from(values.in_file))];
  const columnPlaces = columns.map(add);
  const footer = [columnPlaces[0][0], bytes.length, bytes.length + columns.length * 16];
  const counts = Buffer.from(Uint32Array.of(globals.length, columns.length, 3 << 16).buffer);
  return Buffer.concat([
    bytes,
    u64s([...columnPlaces.flat(), ...globals.flat(), ...footer]),
    counts,
    Buffer.from('LANC'),
  ]);
}
