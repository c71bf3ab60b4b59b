// The reverse of `parseEncoding`.
import type * as proto from '../../proto/generated/structural.js';
import { CODECS, type Encoding } from './encoding.ts';

type Message = proto.Encoding.$Properties;

const flat = (bitsPerValue: number): Message => ({ flat: { bitsPerValue } });

export function toEncodingMessage(encoding: Encoding): Message {
  const values = 'values' in encoding ? toEncodingMessage(encoding.values) : undefined;
  switch (encoding.kind) {
    case 'flat':
      return flat(encoding.bits);
    case 'variable':
      return { variable: { offsets: flat(encoding.offsetBits) } };
    case 'constant':
      return { constant: { value: encoding.value } };
    case 'inlineBitpacking':
      return { inlineBitpacking: { uncompressedBitsPerValue: encoding.bits } };
    case 'outOfLineBitpacking':
      return { outOfLineBitpacking: { uncompressedBitsPerValue: encoding.bits, values: flat(encoding.packedBits) } };
    case 'rle':
      return { rle: { values: flat(encoding.bits), runLengths: flat(encoding.lengthBits) } };
    case 'byteStreamSplit':
      return { byteStreamSplit: { values: flat(encoding.bits) } };
    case 'fsst':
      return { fsst: { symbolTable: encoding.symbolTable, values } };
    case 'general':
      return { general: { codec: { scheme: CODECS.indexOf(encoding.codec) + 1, level: encoding.level }, values } };
    case 'fixedSizeList':
      return { fixedSizeList: { itemsPerValue: encoding.size, hasValidity: encoding.hasValidity, values } };
    case 'packedStruct':
      return { packedStruct: { bitsPerValue: encoding.memberBits, values } };
    case 'variablePackedStruct': {
      const fields = encoding.members.map((member) => ({
        value: toEncodingMessage(member.encoding),
        [member.hasLength ? 'bitsPerLength' : 'bitsPerValue']: member.bits,
      }));
      return { variablePackedStruct: { fields } };
    }
  }
}
