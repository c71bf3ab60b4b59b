// How a run of values is compressed in formats 2.1 and 2.2, as checked plain data.
import type * as proto from '../../proto/generated/structural.js';
import { corrupt, unsupported } from '../errors.ts';

export type Codec = 'lz4' | 'zstd';
export type WordBits = 8 | 16 | 32 | 64;

export type Encoding =
  | { kind: 'flat'; bits: number }
  | { kind: 'variable'; offsetBits: 32 | 64 }
  /** Without a value, all are null. */
  | { kind: 'constant'; value?: Uint8Array }
  | { kind: 'inlineBitpacking'; bits: WordBits }
  | { kind: 'outOfLineBitpacking'; bits: WordBits; packedBits: number }
  | { kind: 'rle'; bits: WordBits; lengthBits: WordBits }
  | { kind: 'byteStreamSplit'; bits: WordBits }
  | { kind: 'fsst'; symbolTable: Uint8Array; values: Encoding }
  | { kind: 'general'; codec: Codec; level?: number; values: Encoding }
  | { kind: 'fixedSizeList'; size: number; hasValidity: boolean; values: Encoding }
  | { kind: 'packedStruct'; memberBits: number[]; values: Encoding }
  | { kind: 'variablePackedStruct'; members: PackedMember[] };

export interface PackedMember {
  encoding: Encoding;
  /** The size of each value or, where `hasLength` is set, of the length before it. */
  bits: number;
  hasLength: boolean;
}

export type EncodingOf<Kind extends Encoding['kind']> = Extract<Encoding, { kind: Kind }>;

/** By scheme number, from 1. */
export const CODECS: readonly Codec[] = ['lz4', 'zstd'];

export function wordBits(bits: number): WordBits {
  if (bits === 8 || bits === 16 || bits === 32 || bits === 64) return bits;
  throw corrupt(`an encoding claims words of ${bits} bits`);
}

function flatBits(message: proto.Encoding | null): number {
  const encoding = parseEncoding(message);
  if (encoding.kind !== 'flat')
    throw unsupported(`${encoding.kind} encoding where formats 2.1 and 2.2 have flat values`);
  return encoding.bits;
}

function parseMember(field: proto.PackedField): PackedMember {
  const bits = field.bitsPerLength ?? field.bitsPerValue;
  if (bits === null || bits % 8 !== 0) throw corrupt('a packed struct member has no size in whole bytes');
  return { encoding: parseEncoding(field.value), bits, hasLength: field.bitsPerLength !== null };
}

export function parseEncoding(message: proto.Encoding | null): Encoding {
  if (!message) throw corrupt('a page does not say how it is encoded');
  const { flat, variable, constant, inlineBitpacking, outOfLineBitpacking, rle, byteStreamSplit, fsst } = message;
  const { general, fixedSizeList, packedStruct, variablePackedStruct } = message;
  if (flat?.codec || variable?.codec || inlineBitpacking?.codec) throw unsupported('compression inside an encoding');
  if (flat) return { kind: 'flat', bits: flat.bitsPerValue };
  if (variable) {
    const offsetBits = flatBits(variable.offsets);
    if (offsetBits !== 32 && offsetBits !== 64) throw corrupt(`strings claim offsets of ${offsetBits} bits`);
    return { kind: 'variable', offsetBits };
  }
  if (constant) return { kind: 'constant', value: constant.value?.slice() };
  if (inlineBitpacking) return { kind: 'inlineBitpacking', bits: wordBits(inlineBitpacking.uncompressedBitsPerValue) };
  if (outOfLineBitpacking) {
    const bits = wordBits(outOfLineBitpacking.uncompressedBitsPerValue);
    return { kind: 'outOfLineBitpacking', bits, packedBits: flatBits(outOfLineBitpacking.values) };
  }
  if (rle) return { kind: 'rle', bits: wordBits(flatBits(rle.values)), lengthBits: wordBits(flatBits(rle.runLengths)) };
  if (byteStreamSplit) return { kind: 'byteStreamSplit', bits: wordBits(flatBits(byteStreamSplit.values)) };
  if (fsst) return { kind: 'fsst', symbolTable: fsst.symbolTable.slice(), values: parseEncoding(fsst.values) };
  if (general) {
    const codec = CODECS[(general.codec?.scheme ?? 0) - 1];
    if (!codec) throw unsupported(`compression scheme ${general.codec?.scheme}`);
    return { kind: 'general', codec, level: general.codec?.level ?? undefined, values: parseEncoding(general.values) };
  }
  if (fixedSizeList) {
    const { itemsPerValue: size, hasValidity } = fixedSizeList;
    return { kind: 'fixedSizeList', size, hasValidity, values: parseEncoding(fixedSizeList.values) };
  }
  if (packedStruct) {
    return {
      kind: 'packedStruct',
      memberBits: [...packedStruct.bitsPerValue],
      values: parseEncoding(packedStruct.values),
    };
  }
  if (variablePackedStruct)
    return { kind: 'variablePackedStruct', members: variablePackedStruct.fields.map(parseMember) };
  throw unsupported('an encoding newer than file format 2.2');
}

/** An encoding and all those inside it, outermost first. */
export function flattenEncoding(encoding: Encoding): Encoding[] {
  if ('members' in encoding)
    return [encoding, ...encoding.members.flatMap((member) => flattenEncoding(member.encoding))];
  return 'values' in encoding ? [encoding, ...flattenEncoding(encoding.values)] : [encoding];
}

/** The width of the integers that an encoding yields, for dictionary keys, whose type the schema does not give. */
export function decodedBits(encoding: Encoding): WordBits {
  if (encoding.kind === 'general') return decodedBits(encoding.values);
  if ('bits' in encoding) return wordBits(encoding.bits);
  throw corrupt(`dictionary keys are stored as ${encoding.kind}`);
}
