// Looks inside the value buffers of one mini-block chunk.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { uintAt, viewAsUints } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { partAt, startsOf } from '../../arrow/ranges.ts';
import { sum } from '../../arrow/sum.ts';
import type { Encoding } from '../../encodings/encoding.ts';
import { decompress } from '../../encodings/general.ts';
import { decodeVariableChunk } from '../../encodings/variable.ts';
import type { EncodingDetail, Span } from './content.ts';
import { bitWidths, fsstSymbols } from './details.ts';
import { textAt } from './texts.ts';

const MAX_RUNS = 512;

export interface ChunkValues {
  details: EncodingDetail[];
  /** Parts of the buffers, as views on them. */
  parts: (Pick<Span, 'label' | 'family'> & { bytes: Uint8Array })[];
  /** The smallest part of the buffers that holds a value. */
  bytesOf(slot: number): Uint8Array;
  spellings?: string[][];
}

/** `values` are what the buffers decode to, and `of` says whether those are values or keys. */
export function lookInside(
  encoding: Encoding,
  buffers: Uint8Array[],
  decoded: { field: LanceField; values: ArrayData; of: string },
): ChunkValues {
  const { field, values, of } = decoded;
  const count = values.length;
  const bytes = buffers.at(encoding.kind === 'fixedSizeList' ? -1 : 0) as Uint8Array;
  switch (encoding.kind) {
    case 'general': {
      const { codec } = encoding;
      const plain = decompress(codec, bytes);
      const inner = lookInside(encoding.values, [plain, ...buffers.slice(1)], decoded);
      return {
        details: [
          { kind: 'compression', codec, storedBytes: bytes.length, plainBytes: plain.length },
          ...inner.details,
        ],
        parts: buffers.map((part, i) => ({
          label: i === 0 ? `compressed ${of}` : 'run lengths',
          family: codec,
          bytes: part,
        })),
        bytesOf: () => bytes,
        spellings: inner.spellings,
      };
    }
    case 'fsst': {
      const inner = lookInside(encoding.values, buffers, decoded);
      const strings = Array.from({ length: count }, (_, slot) => inner.bytesOf(slot));
      const { detail, spellings } = fsstSymbols(encoding.symbolTable, strings);
      const parts = inner.parts.map((part, i) =>
        i === 1 && detail.enabled ? { ...part, label: 'FSST codes', family: 'fsst' as const } : part,
      );
      return { ...inner, details: [detail], parts, spellings };
    }
    case 'variable': {
      const { offsets } = buffered(decodeVariableChunk(bytes, encoding.offsetBits, count));
      return {
        details: [],
        parts: [
          { label: 'offsets', family: 'flat', bytes: bytes.subarray(0, offsets[0]) },
          { label: of, family: 'variable', bytes: bytes.subarray(offsets[0], offsets[count]) },
        ],
        bytesOf: (slot) => bytes.subarray(offsets[slot], offsets[slot + 1]),
      };
    }
    case 'inlineBitpacking':
    case 'outOfLineBitpacking': {
      const header = encoding.kind === 'inlineBitpacking' && count > 0 ? encoding.bits / 8 : 0;
      const width = encoding.kind === 'inlineBitpacking' ? uintAt(bytes, 0, header) : encoding.packedBits;
      return {
        details: [bitWidths(of, buffered(values).values, count, encoding.bits, width)],
        parts: [
          { label: 'bit width', family: 'metadata', bytes: bytes.subarray(0, header) },
          { label: `packed ${of}`, family: 'bitpacking', bytes: bytes.subarray(header) },
        ],
        bytesOf: () => bytes.subarray(header),
      };
    }
    case 'rle': {
      const lengths = [...viewAsUints(buffers[1], encoding.lengthBits)];
      const starts = startsOf(lengths);
      const size = encoding.bits / 8;
      const runs = lengths
        .slice(0, MAX_RUNS)
        .flatMap((length, run) => (starts[run] < count ? [{ length, text: textAt(field, values, starts[run]) }] : []));
      return {
        details: [{ kind: 'runs', of, count: lengths.length, runs }],
        parts: [
          { label: `run ${of}`, family: 'rle', bytes },
          { label: 'run lengths', family: 'flat', bytes: buffers[1] },
        ],
        bytesOf: (slot) => bytes.subarray(partAt(starts, slot) * size, (partAt(starts, slot) + 1) * size),
      };
    }
    case 'byteStreamSplit': {
      const streams = Array.from({ length: encoding.bits / 8 }, (_, i) => bytes.subarray(i * count, (i + 1) * count));
      return {
        details: [{ kind: 'byteStreams', distinct: streams.map((stream) => new Set(stream).size) }],
        parts: streams.map((stream, i) => ({ label: `byte ${i}`, family: 'byte-stream-split', bytes: stream })),
        bytesOf: () => bytes,
      };
    }
    default: {
      const bits = bitsPerValue(encoding);
      const family = encoding.kind === 'packedStruct' ? 'packed-struct' : 'flat';
      return {
        details: [],
        parts: buffers.map((part) =>
          part === bytes ? { label: of, family, bytes } : { label: 'item validity', family: 'levels', bytes: part },
        ),
        bytesOf: (slot) => bytes.subarray(Math.floor((slot * bits) / 8), Math.ceil(((slot + 1) * bits) / 8)),
      };
    }
  }
}

function bitsPerValue(encoding: Encoding): number {
  if (encoding.kind === 'fixedSizeList') return encoding.size * bitsPerValue(encoding.values);
  if (encoding.kind === 'packedStruct') return sum(encoding.memberBits);
  return encoding.kind === 'flat' ? encoding.bits : 0;
}
