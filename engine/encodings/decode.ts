// Picks the decoder for an encoding in each of the three places where one can stand.
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { isVariableWidth, type LanceField } from '../arrow/field.ts';
import { sliceArray } from '../arrow/select.ts';
import { corrupt } from '../errors.ts';
import { decodeInlineBitpacking, decodeOutOfLineBitpacking } from './bitpacking.ts';
import { decodeByteStreamSplit } from './byte-stream-split.ts';
import { decodeConstant } from './constant.ts';
import { type Encoding, flattenEncoding } from './encoding.ts';
import { decodeFixedSizeList, unzipFixedSizeList } from './fixed-size-list.ts';
import { decodeFlat } from './flat.ts';
import { decodeFsst } from './fsst.ts';
import { decompress, decompressValues, loadCodec } from './general.ts';
import { checkMemberCount, decodePackedStruct, splitVariablePackedStruct } from './packed-struct.ts';
import { decodeRle, splitRleBlock } from './rle.ts';
import { decodeVariableBlock, decodeVariableChunk } from './variable.ts';

function misplaced(encoding: Encoding, field: LanceField): Error {
  return corrupt(`${encoding.kind} encoding is out of place for the type ${field.logicalType}`);
}

export async function loadCodecsFor(encodings: (Encoding | undefined)[]): Promise<void> {
  for (const encoding of encodings.flatMap((outer) => (outer ? flattenEncoding(outer) : []))) {
    if (encoding.kind === 'general') await loadCodec(encoding.codec);
  }
}

/**
 * The values of one mini-block chunk. They may sit in scratch space, so append them to a builder before the next call.
 * FSST is left for `finishChunks`, which expands all the chunks' strings at once.
 */
export function decodeChunk(encoding: Encoding, field: LanceField, buffers: Uint8Array[], length: number): ArrayData {
  const [bytes] = buffers;
  if (buffers.length < (encoding.kind === 'rle' ? 2 : 1)) throw corrupt(`a ${encoding.kind} chunk lacks a buffer`);
  switch (encoding.kind) {
    case 'flat':
      return decodeFlat(field, encoding.bits, bytes, length);
    case 'inlineBitpacking':
      return decodeFlat(field, encoding.bits, decodeInlineBitpacking(bytes, encoding.bits, length), length);
    case 'outOfLineBitpacking':
      return decodeFlat(
        field,
        encoding.bits,
        decodeOutOfLineBitpacking(bytes, encoding.bits, encoding.packedBits, length),
        length,
      );
    case 'rle':
      return decodeFlat(field, encoding.bits, decodeRle(encoding, bytes, buffers[1], length), length);
    case 'byteStreamSplit':
      return decodeFlat(field, encoding.bits, decodeByteStreamSplit(bytes, encoding.bits, length), length);
    case 'constant':
      return decodeConstant(field, encoding.value, length);
    case 'general':
      return decodeChunk(encoding.values, field, [decompress(encoding.codec, bytes), ...buffers.slice(1)], length);
    case 'fixedSizeList':
      return decodeFixedSizeList(encoding, field, buffers, length);
    case 'packedStruct':
      if (encoding.values.kind !== 'flat') throw misplaced(encoding.values, field);
      return decodePackedStruct(field, encoding.memberBits, bytes, length);
    case 'variable':
      if (!isVariableWidth(field)) throw misplaced(encoding, field);
      return decodeVariableChunk(bytes, encoding.offsetBits, length);
    case 'fsst':
      if (!isVariableWidth(field)) throw misplaced(encoding, field);
      return decodeChunk(encoding.values, field, buffers, length);
    case 'variablePackedStruct':
      throw misplaced(encoding, field);
  }
}

/** Completes values gathered from `decodeChunk`. */
export function finishChunks(encoding: Encoding, gathered: ArrayData): ArrayData {
  if (encoding.kind === 'general') return finishChunks(encoding.values, gathered);
  return encoding.kind === 'fsst'
    ? decodeFsst(encoding.symbolTable, finishChunks(encoding.values, gathered))
    : gathered;
}

/** Levels or dictionary items in a single buffer. As with `decodeChunk`, the result may sit in scratch space. */
export function decodeBlock(encoding: Encoding, field: LanceField, bytes: Uint8Array, length: number): ArrayData {
  if (encoding.kind === 'general')
    return decodeBlock(encoding.values, field, decompress(encoding.codec, bytes), length);
  if (encoding.kind === 'fsst') throw misplaced(encoding, field);
  if (encoding.kind === 'variable' && isVariableWidth(field)) return decodeVariableBlock(bytes, length);
  return decodeChunk(
    encoding,
    field,
    encoding.kind === 'rle' && length > 0 ? splitRleBlock(bytes) : [bytes, bytes],
    length,
  );
}

/** As `decodeBlock`, into buffers of its own. */
export function decodeBlockCopy(encoding: Encoding, field: LanceField, bytes: Uint8Array, length: number): ArrayData {
  return sliceArray(field, decodeBlock(encoding, field, bytes, length), 0, length);
}

/** Values that were encoded one by one, as in a full-zip page. `stored` has offsets if they differ in size. */
export function decodeValues(encoding: Encoding, field: LanceField, stored: ArrayData): ArrayData {
  const { length, values } = buffered(stored);
  if (!stored.offsets) {
    if (encoding.kind === 'fixedSizeList') {
      return decodeFixedSizeList(encoding, field, unzipFixedSizeList(encoding, values, length), length);
    }
    const isWhole = encoding.kind === 'flat' && encoding.bits * length === values.length * 8;
    if (isWhole || encoding.kind === 'constant' || encoding.kind === 'packedStruct') {
      return decodeChunk(encoding, field, [values], length);
    }
  } else if (encoding.kind === 'variablePackedStruct') {
    checkMemberCount(field, encoding.members.length);
    const members = splitVariablePackedStruct(encoding.members, stored);
    return {
      length,
      children: members.map((data, i) => decodeValues(encoding.members[i].encoding, field.children[i], data)),
    };
  } else if (isVariableWidth(field)) {
    if (encoding.kind === 'variable') return stored;
    if (encoding.kind === 'fsst') return decodeFsst(encoding.symbolTable, decodeValues(encoding.values, field, stored));
    if (encoding.kind === 'general')
      return decodeValues(encoding.values, field, decompressValues(encoding.codec, stored));
  }
  throw misplaced(encoding, field);
}
