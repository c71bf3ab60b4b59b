import { expect, test } from 'vitest';
import { seededRandom } from '../../e2e/support/seeded-random.ts';
import { loadCompressor } from './compress.ts';
import { decompress, loadCodec } from './general.ts';

const random = seededRandom(2);
const SIZES = [...Array.from({ length: 60 }, (_, size) => size), 269, 270, 271, 5000];
const inputs = SIZES.flatMap((length) =>
  [1, 2, 4, 256].map((bound) => Uint8Array.from({ length }, () => random() * bound)),
);

test.each(['lz4', 'zstd'])('%s gives back what it was given', async (codec) => {
  const { compress } = await loadCompressor(codec);
  await loadCodec(codec);
  for (const bytes of inputs) expect(decompress(codec, compress(bytes))).toEqual(bytes);
});

test('no LZ4 match starts in the last 12 bytes, where the reference decoder refuses one', async () => {
  const { compress } = await loadCompressor('lz4');
  for (let tail = 6; tail < 12; tail++) {
    // The only repeat begins `tail` bytes before the end.
    const bytes = Uint8Array.from({ length: 30 + tail }, (_, i) => 1 + (i % 30));
    expect([...compress(bytes).subarray(4)]).toEqual([0xf0, bytes.length - 15, ...bytes]);
  }
});
