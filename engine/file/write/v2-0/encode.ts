// Encodes a page of format 2.0. A table keeps that format for the sake of old readers, so this uses only what
// Lance's own 2.0 writer does: plain values, small dictionaries of strings, and compression when it is asked for.
import { ArrayEncoding } from '../../../../proto/generated/v2_0.js';
import { type ArrayData, buffered } from '../../../arrow/array-data.ts';
import { bitmapBytes, getBit } from '../../../arrow/bitmap.ts';
import { bytesOf, NO_BYTES, viewAsUints } from '../../../arrow/bytes.ts';
import { keyCapacity } from '../../../arrow/dictionary-merger.ts';
import { fixedBitsOf, type IntType, isList, isVariableWidth, type LanceField } from '../../../arrow/field.ts';
import { concatArrays, nullArray } from '../../../arrow/select.ts';
import { firstValid, hasNulls } from '../../../arrow/validity.ts';
import { type Compressor, loadCompressor } from '../../../encodings/compress.ts';
import { buildDictionary } from '../../../encodings/dictionary-builder.ts';
import { LanceError } from '../../../errors.ts';
import type { EncodedPage } from '../encode-job.ts';
import { emptyNulls } from '../leaf-values.ts';
import type { EncodingSettings } from '../settings.ts';
import { fsstFor } from '../structural/candidates.ts';
import { packStruct } from '../structural/whole-values.ts';

type Message = ArrayEncoding.$Properties;

/** Keys are bytes, and key 0 is the null. */
const MOST_DICTIONARY_STRINGS = 255;
const ALL_NULL: Message = { nullable: { allNulls: {} } };
const noNulls = (values: Message): Message => ({ nullable: { noNulls: { values } } });

/** Each method adds the buffers that its message names. */
class PageBuilder {
  readonly buffers: Uint8Array[] = [];

  flat(bytes: Uint8Array, bits: number, length: number, compressor?: Compressor): Message {
    const plain = bytes.subarray(0, bitmapBytes(length * bits));
    const bufferIndex = this.buffers.push(compressor ? compressor.compress(plain) : plain) - 1;
    const compression = compressor && { scheme: compressor.codec, level: compressor.level };
    return { flat: { bitsPerValue: bits, buffer: { bufferIndex }, compression } };
  }

  fixedWidth(field: LanceField, data: ArrayData): Message {
    if (field.type.kind === 'null') return ALL_NULL;
    const { length, validity, values, children } = buffered(data);
    const nulls = validity && hasNulls(validity, length) ? this.flat(validity, 1, length) : undefined;
    const content =
      field.type.kind === 'fixedList'
        ? { fixedSizeList: { dimension: field.type.size, items: this.fixedWidth(field.children[0], children[0]) } }
        : this.flat(values, fixedBitsOf(field) ?? 0, length);
    return nulls ? { nullable: { someNulls: { validity: nulls, values: content } } } : noNulls(content);
  }

  /** Where each row ends, as a u64, plus `adjustment` if the row is null. */
  ends(data: ArrayData): { ends: Message; adjustment: number } {
    const { length, validity, offsets } = buffered(data);
    const adjustment = offsets[length] + 1;
    const halves = new Uint32Array(length * 2);
    for (let row = 0; row < length; row++)
      halves[row * 2] = offsets[row + 1] + (!validity || getBit(validity, row) ? 0 : adjustment);
    return { ends: noNulls(this.flat(bytesOf(halves), 64, length)), adjustment };
  }

  binary(data: ArrayData, compressor?: Compressor): Message {
    const { length, offsets, values } = buffered(data);
    const { ends, adjustment } = this.ends(data);
    const bytes = this.flat(values, 8, offsets[length], offsets[length] > 0 ? compressor : undefined);
    return { binary: { indices: ends, bytes, nullAdjustment: adjustment } };
  }

  async strings(field: LanceField, data: ArrayData, settings: EncodingSettings): Promise<Message> {
    const { length, validity } = data;
    const { compression, compressionLevel } = settings;
    const limit = Math.min(MOST_DICTIONARY_STRINGS, Math.floor(length / settings.dictionaryDivisor));
    const dictionary = field.logicalType === 'string' && buildDictionary(field, data, limit);
    if (dictionary) {
      const keys = new Uint8Array(length);
      for (let row = 0; row < length; row++)
        if (!validity || getBit(validity, row)) keys[row] = dictionary.keys.bytes[row] + 1;
      const indices = noNulls(this.flat(keys, 8, length));
      return {
        dictionary: { indices, items: this.binary(dictionary.items), numDictionaryItems: dictionary.items.length },
      };
    }
    const fsst = compression === 'fsst' && fsstFor(data, settings);
    if (fsst) return { fsst: { binary: this.binary(fsst.compress()), symbolTable: fsst.symbolTable } };
    const isCodec = compression === 'lz4' || compression === 'zstd';
    return this.binary(data, isCodec ? await loadCompressor(compression, compressionLevel) : undefined);
  }

  /** The keys cannot be null, so a null is one more item. */
  arrowDictionary(name: string, keyType: IntType, itemField: LanceField, data: ArrayData): Message {
    const { length, validity, values, dictionary } = buffered(data);
    let items = dictionary;
    let keys = values;
    if (validity && hasNulls(validity, length)) {
      if (items.length >= keyCapacity(keyType)) {
        const problem = `In file format 2.0 a null needs a key of its own, and "${name}" has none to spare`;
        throw new LanceError('limit', `${problem}. Give its dictionary wider keys.`);
      }
      keys = new Uint8Array(values);
      const words = viewAsUints(keys, Math.min(keyType.bits, 32));
      for (let row = 0; row < length; row++) {
        if (getBit(validity, row)) continue;
        if (keyType.bits === 64) words.set([items.length, 0], row * 2);
        else words[row] = items.length;
      }
      items = concatArrays(itemField, [items, nullArray(itemField, 1)]);
    }
    return {
      dictionary: {
        indices: noNulls(this.flat(keys, keyType.bits, length)),
        items: isVariableWidth(itemField) ? this.binary(items) : this.fixedWidth(itemField, items),
        numDictionaryItems: items.length,
      },
    };
  }

  packedStruct(field: LanceField, data: ArrayData, settings: EncodingSettings): Message {
    const rows = data.length > 0 ? buffered(packStruct(field.name, field, data, { settings }).data).values : NO_BYTES;
    const bufferIndex = this.buffers.push(rows) - 1;
    // The members' messages give only their widths, so they are made from arrays without rows.
    const inner = field.children.map((member) => new PageBuilder().fixedWidth(member, nullArray(member, 0)));
    return { packedStruct: { inner, buffer: { bufferIndex } } };
  }

  async array(field: LanceField, data: ArrayData, settings: EncodingSettings): Promise<Message> {
    const { type } = field;
    if (isVariableWidth(field)) return this.strings(field, emptyNulls(field, data), settings);
    if (type.kind === 'dictionary') return this.arrowDictionary(field.name, type.keys, type.values, data);
    if (type.kind === 'struct')
      return field.children.length > 0 ? this.packedStruct(field, data, settings) : { struct: {} };
    if (isList(field)) {
      const { ends, adjustment } = this.ends(data);
      return { list: { offsets: ends, nullOffsetAdjustment: adjustment, numItems: adjustment - 1 } };
    }
    return firstValid(data.validity, data.length) < 0 ? ALL_NULL : this.fixedWidth(field, data);
  }
}

export async function encodeV20Page(
  field: LanceField,
  data: ArrayData,
  settings: EncodingSettings,
): Promise<EncodedPage> {
  const page = new PageBuilder();
  const value = ArrayEncoding.encode(await page.array(field, data, settings)).finish();
  const encoding = { typeUrl: '/lance.encodings.ArrayEncoding', value };
  return { length: data.length, firstRow: 0, buffers: page.buffers, encoding };
}
