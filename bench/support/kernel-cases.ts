// One piece of work for each WebAssembly kernel, called as the engine calls it, so that its copies are counted.
import { seededRandom } from '../../e2e/support/seeded-random.ts';
import { bytesOf } from '../../engine/arrow/bytes.ts';
import { uintField } from '../../engine/arrow/field.ts';
import { decodeByteStreamSplit } from '../../engine/encodings/byte-stream-split.ts';
import { decodeDictionary } from '../../engine/encodings/dictionary.ts';
import { buildDictionary } from '../../engine/encodings/dictionary-builder.ts';
import { packBlock, packedBlockBytes, unpackBlock } from '../../engine/encodings/fastlanes.ts';
import { decodeFsst } from '../../engine/encodings/fsst.ts';
import { compressFsst } from '../../engine/encodings/fsst-compress.ts';
import { trainFsst } from '../../engine/encodings/fsst-training.ts';
import { decodeRle, encodeRleBlock, splitRleBlock } from '../../engine/encodings/rle.ts';
import { scratchBytes } from '../../engine/encodings/scratch.ts';
import { surveyWords } from '../../engine/encodings/survey.ts';
import { measureVectors } from '../../engine/encodings/vector-distance.ts';
import { LAYER_KINDS } from '../../engine/file/structural/layers.ts';
import { unravelValidity } from '../../engine/file/structural/unravel.ts';

const random = seededRandom(1);
const below = (bound) => Math.floor(random() * bound);
const STRING = { ...uintField(8), type: { kind: 'string', large: false } };
const CHUNK = 4096;
const BATCH = 65_536;

const longs = (length, value) => ({
  bits: 64,
  length,
  bytes: bytesOf(BigInt64Array.from({ length }, (_, row) => BigInt(value(row)))),
});

function strings(texts) {
  const offsets = new Int32Array(texts.length + 1);
  for (const [row, text] of texts.entries()) offsets[row + 1] = offsets[row] + text.length;
  return { length: texts.length, offsets, values: new TextEncoder().encode(texts.join('')) };
}

const word = () => String.fromCharCode(...Array.from({ length: 3 + below(6) }, () => 97 + below(26)));
const vocabulary = Array.from({ length: 200 }, word);
const sentence = () => Array.from({ length: 5 + below(21) }, () => vocabulary[below(200)]).join(' ');
const sentences = strings(Array.from({ length: CHUNK }, sentence));
const { matcher } = trainFsst(sentences);
const [symbols, codes] = [matcher.toSymbolTable(), compressFsst(matcher, sentences)];

const smallLongs = longs(BATCH, () => below(1000));
const block = smallLongs.bytes.slice(0, packedBlockBytes(64));
const packed = new Uint8Array(packedBlockBytes(10));
packBlock(block, 64, 10, packed);

const repeating = longs(CHUNK, (row) => row >> 3);
const runs = encodeRleBlock(repeating);
const streams = Uint8Array.from({ length: CHUNK * 4 }, () => below(256));
const keys = { length: BATCH, values: bytesOf(Uint32Array.from({ length: BATCH }, () => below(200))) };
const [wordItems, longItems] = [strings(vocabulary), { length: 200, values: smallLongs.bytes.slice(0, 1600) }];
const words = decodeDictionary(STRING, wordItems, keys, 32);
const def = Uint16Array.from({ length: BATCH }, () => Number(below(10) === 0));
// Whole numbers add up alike in any order, so the two versions can be compared.
const vectors = Float32Array.from({ length: 768 * 256 }, () => below(20));
const query = Float64Array.from({ length: 768 }, () => below(20));

/** `bytes` is the size of the decoded values, whichever way the work goes. */
export const KERNEL_CASES = {
  'Unpack int64 from 10 bits': {
    bytes: block.length,
    run() {
      const target = scratchBytes(block.length);
      unpackBlock(packed, 64, 10, target);
      return target;
    },
  },
  'Pack int64 to 10 bits': {
    bytes: block.length,
    run() {
      packBlock(block, 64, 10, packed);
      return packed;
    },
  },
  'Expand FSST': { bytes: sentences.values.length, run: () => decodeFsst(symbols, codes) },
  'Compress FSST': { bytes: sentences.values.length, run: () => compressFsst(matcher, sentences) },
  'Expand runs of 8': {
    bytes: repeating.bytes.length,
    run: () => decodeRle(runs.encoding, ...splitRleBlock(runs.bytes), CHUNK),
  },
  'Collect runs of 8': { bytes: repeating.bytes.length, run: () => encodeRleBlock(repeating) },
  'Join byte streams of float32': { bytes: streams.length, run: () => decodeByteStreamSplit(streams, 32, CHUNK) },
  'Gather int64 from a dictionary': {
    bytes: BATCH * 8,
    run: () => decodeDictionary(uintField(64), longItems, keys, 32),
  },
  'Gather strings from a dictionary': {
    bytes: words.values.length + words.offsets.byteLength,
    run: () => decodeDictionary(STRING, wordItems, keys, 32),
  },
  'Build a dictionary of strings': {
    bytes: words.values.length + words.offsets.byteLength,
    run: () => buildDictionary(STRING, words, 1000),
  },
  'Find bit widths and runs': { bytes: smallLongs.bytes.length, run: () => surveyWords(smallLongs) },
  'Levels to validity': { bytes: def.byteLength, run: () => unravelValidity({ def }, [LAYER_KINDS[2]], 0, BATCH) },
  'Distances of 768 float32': { bytes: vectors.byteLength, run: () => measureVectors(vectors, query) },
};
