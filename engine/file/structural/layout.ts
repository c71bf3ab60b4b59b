// The layout of a 2.1 or 2.2 page, as checked plain data.
import * as proto from '../../../proto/generated/structural.js';
import { type Encoding, parseEncoding } from '../../encodings/encoding.ts';
import { corrupt, unsupported } from '../../errors.ts';
import type { ReadContext } from '../../io/file-handle.ts';
import type { Container, Page } from '../container.ts';
import { type Layer, parseLayers } from './layers.ts';

/** Buffers: chunk table, chunks, the dictionary if any, the repetition index if there are lists. */
export interface MiniBlockLayout {
  kind: 'miniBlock';
  layers: Layer[];
  rep?: Encoding;
  def?: Encoding;
  /** With a dictionary, this encodes the keys. */
  values: Encoding;
  dictionary?: { encoding: Encoding; length: number };
  valueCount: number;
  buffersPerChunk: number;
  repetitionIndexDepth: number;
  hasLargeChunks: boolean;
}

/** Buffers: levels and values zipped together, then each row's position unless all rows are of one size. */
export interface FullZipLayout {
  kind: 'fullZip';
  layers: Layer[];
  repBits: number;
  defBits: number;
  /** The size of each value or, where `hasLengths` is set, of the length before it. */
  bits: number;
  hasLengths: boolean;
  values: Encoding;
  levelCount: number;
  valueCount: number;
}

/** Buffers: the value unless it is inline or null, then both kinds of level if there are any. */
export interface ConstantLayout {
  kind: 'constant';
  layers: Layer[];
  inlineValue?: Uint8Array;
  rep?: Encoding;
  def?: Encoding;
  repCount: number;
  defCount: number;
}

/** The inner layout holds a position and a size for each row. */
export interface BlobLayout {
  kind: 'blob';
  layers: Layer[];
  inner: PageLayout;
}

export type PageLayout = MiniBlockLayout | FullZipLayout | ConstantLayout | BlobLayout;

function optionalEncoding(message: proto.Encoding | null): Encoding | undefined {
  return message ? parseEncoding(message) : undefined;
}

function parseMiniBlock(message: proto.MiniBlockLayout): MiniBlockLayout {
  const dictionary = optionalEncoding(message.dictionary);
  return {
    kind: 'miniBlock',
    layers: parseLayers(message.layers),
    rep: optionalEncoding(message.repCompression),
    def: optionalEncoding(message.defCompression),
    values: parseEncoding(message.valueCompression),
    dictionary: dictionary && { encoding: dictionary, length: message.numDictionaryItems },
    valueCount: message.numItems,
    buffersPerChunk: message.numBuffers,
    repetitionIndexDepth: message.repetitionIndexDepth,
    hasLargeChunks: message.hasLargeChunk,
  };
}

function parseFullZip(message: proto.FullZipLayout): FullZipLayout {
  const bits = message.bitsPerOffset ?? message.bitsPerValue;
  const hasLengths = message.bitsPerOffset !== null;
  if (bits === null || bits % 8 !== 0 || (hasLengths && (bits === 0 || bits > 64))) {
    throw corrupt(`a full-zip page claims values of ${bits} bits`);
  }
  if (message.bitsRep > 15 || message.bitsDef > 15) throw corrupt('a full-zip page claims levels of over 15 bits');
  return {
    kind: 'fullZip',
    layers: parseLayers(message.layers),
    repBits: message.bitsRep,
    defBits: message.bitsDef,
    bits,
    hasLengths,
    values: parseEncoding(message.valueCompression),
    levelCount: message.numItems,
    valueCount: message.numVisibleItems,
  };
}

function parseLayout(message: proto.PageLayout | null): PageLayout {
  const { miniBlock, fullZip, constant, blob } = message ?? {};
  if (miniBlock) return parseMiniBlock(miniBlock);
  if (fullZip) return parseFullZip(fullZip);
  if (blob) return { kind: 'blob', layers: parseLayers(blob.layers), inner: parseLayout(blob.innerLayout) };
  if (!constant)
    throw unsupported(message?.sparse ? 'the sparse layout of format 2.3' : 'a page layout newer than format 2.2');
  return {
    kind: 'constant',
    layers: parseLayers(constant.layers),
    inlineValue: constant.inlineValue?.slice(),
    rep: optionalEncoding(constant.repCompression),
    def: optionalEncoding(constant.defCompression),
    repCount: constant.numRepValues,
    defCount: constant.numDefValues,
  };
}

const parsed = new WeakMap<Page, PageLayout>();

export async function layoutOf(container: Container, page: Page, context: ReadContext): Promise<PageLayout> {
  let layout = parsed.get(page);
  if (!layout) {
    const wrapped = await container.encodingOf(page.encoding, context);
    if (!wrapped?.typeUrl.endsWith('lance.encodings21.PageLayout'))
      throw unsupported(`pages of the kind "${wrapped?.typeUrl}"`);
    layout = parseLayout(proto.PageLayout.decode(wrapped.value));
    parsed.set(page, layout);
  }
  return layout;
}
