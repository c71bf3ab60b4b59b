// The encoding tree of a 2.0 page, as checked plain data.
import { Any } from '../../../proto/generated/file.js';
import * as proto from '../../../proto/generated/v2_0.js';
import { CODECS, type Codec, type WordBits, wordBits } from '../../encodings/encoding.ts';
import { corrupt, unsupported } from '../../errors.ts';
import type { ReadContext } from '../../io/file-handle.ts';
import { checkLimit } from '../../limits.ts';
import type { Container, Page } from '../container.ts';

const BUFFER_PLACES = ['page', 'column', 'file'] as const;

export interface BufferRef {
  place: (typeof BUFFER_PLACES)[number];
  index: number;
}

export type ArrayEncoding =
  /** A codec compresses the buffer as a whole. */
  | { kind: 'flat'; bits: number; buffer: BufferRef; codec?: Codec }
  | { kind: 'bitpacked'; bits: WordBits; packedBits: number; signed: boolean; buffer: BufferRef }
  | { kind: 'fastLanes'; bits: WordBits; packedBits: number; buffer: BufferRef }
  /** Without `validity`, no row is null. */
  | { kind: 'nullable'; validity?: ArrayEncoding; values: ArrayEncoding }
  | { kind: 'allNull' }
  | { kind: 'fixedSizeList'; size: number; items: ArrayEncoding }
  /** The items are in a column of their own. `offsets` holds each row's end, plus `nullAdjustment` if it is null. */
  | { kind: 'list'; offsets: ArrayEncoding; nullAdjustment: number; itemCount: number }
  /** It stores nothing: the members are in columns of their own. */
  | { kind: 'struct' }
  | { kind: 'binary'; offsets: ArrayEncoding; bytes: ArrayEncoding; nullAdjustment: number }
  /** Strings that all have `width` bytes. */
  | { kind: 'fixedSizeBinary'; bytes: ArrayEncoding; width: number }
  /** Unless the field is of Arrow's dictionary type, key 0 means null and the items count from 1. */
  | { kind: 'dictionary'; keys: ArrayEncoding; items: ArrayEncoding; itemCount: number }
  | { kind: 'fsst'; symbolTable: Uint8Array; values: ArrayEncoding }
  /** The members' encodings give their widths; the buffers that they name do not exist. */
  | { kind: 'packedStruct'; members: ArrayEncoding[]; buffer: BufferRef };

export type ArrayEncodingOf<Kind extends ArrayEncoding['kind']> = Extract<ArrayEncoding, { kind: Kind }>;

function parseBuffer(message: proto.Buffer | null): BufferRef {
  const place = message && BUFFER_PLACES[message.bufferType];
  if (!place) throw corrupt('an encoding names no buffer');
  return { place, index: message.bufferIndex };
}

function parseFlat({ bitsPerValue: bits, buffer, compression }: proto.Flat): ArrayEncoding {
  if (bits !== 1 && bits % 8 !== 0) throw corrupt(`a page claims values of ${bits} bits`);
  const scheme = compression?.scheme ?? 'none';
  const codec = CODECS.find((known) => known === scheme);
  if (!codec && scheme !== 'none') throw unsupported(`the compression scheme "${scheme.slice(0, 40)}"`);
  return { kind: 'flat', bits, buffer: parseBuffer(buffer), ...(codec && { codec }) };
}

function parsePacking(message: proto.Bitpacked) {
  const [bits, packedBits] = [wordBits(message.uncompressedBitsPerValue), message.compressedBitsPerValue];
  if (packedBits > bits) throw corrupt(`values of ${bits} bits claim to be packed into ${packedBits}`);
  return { bits, packedBits, buffer: parseBuffer(message.buffer) };
}

function parseArrayEncoding(message: proto.ArrayEncoding | null, depth = 0): ArrayEncoding {
  if (!message) throw corrupt('an encoding lacks one of its parts');
  const inner = (part: proto.ArrayEncoding | null) => parseArrayEncoding(part, checkLimit('nesting', depth + 1));
  const { flat, nullable, fixedSizeList, list, binary, dictionary, fsst, packedStruct, fixedSizeBinary } = message;
  if (flat) return parseFlat(flat);
  if (nullable?.allNulls) return { kind: 'allNull' };
  if (nullable?.someNulls)
    return { kind: 'nullable', validity: inner(nullable.someNulls.validity), values: inner(nullable.someNulls.values) };
  if (nullable) return { kind: 'nullable', values: inner(nullable.noNulls?.values ?? null) };
  if (fixedSizeList) return { kind: 'fixedSizeList', size: fixedSizeList.dimension, items: inner(fixedSizeList.items) };
  if (list) {
    const { nullOffsetAdjustment: nullAdjustment, numItems: itemCount } = list;
    return { kind: 'list', offsets: inner(list.offsets), nullAdjustment, itemCount };
  }
  if (message.struct) return { kind: 'struct' };
  if (binary) {
    const { indices, bytes, nullAdjustment } = binary;
    return { kind: 'binary', offsets: inner(indices), bytes: inner(bytes), nullAdjustment };
  }
  if (dictionary) {
    const { indices, items, numDictionaryItems: itemCount } = dictionary;
    return { kind: 'dictionary', keys: inner(indices), items: inner(items), itemCount };
  }
  if (fsst) return { kind: 'fsst', symbolTable: new Uint8Array(fsst.symbolTable), values: inner(fsst.binary) };
  if (packedStruct)
    return { kind: 'packedStruct', members: packedStruct.inner.map(inner), buffer: parseBuffer(packedStruct.buffer) };
  if (fixedSizeBinary)
    return { kind: 'fixedSizeBinary', bytes: inner(fixedSizeBinary.bytes), width: fixedSizeBinary.byteWidth };
  if (message.bitpacked)
    return { kind: 'bitpacked', ...parsePacking(message.bitpacked), signed: message.bitpacked.signed };
  if (message.bitpackedForNonNeg) return { kind: 'fastLanes', ...parsePacking(message.bitpackedForNonNeg) };
  throw unsupported('an encoding that is not part of format 2.0');
}

const parsed = new WeakMap<Page, ArrayEncoding>();

export async function arrayEncodingOf(container: Container, page: Page, context: ReadContext): Promise<ArrayEncoding> {
  let encoding = parsed.get(page);
  if (!encoding) {
    const wrapped = await container.encodingOf(page.encoding, context);
    if (!wrapped?.typeUrl.endsWith('lance.encodings.ArrayEncoding'))
      throw unsupported(`pages of the kind "${wrapped?.typeUrl}"`);
    encoding = parseArrayEncoding(proto.ArrayEncoding.decode(wrapped.value));
    parsed.set(page, encoding);
  }
  return encoding;
}

/** Whether a page holds list offsets. It is false for a page whose description would first have to be fetched. */
export function isListPage(page: Page | undefined): boolean {
  const stored = page?.encoding?.direct?.encoding;
  return !!stored && !!proto.ArrayEncoding.decode(Any.decode(stored).value).list;
}
