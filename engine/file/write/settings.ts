// What `lance-encoding:*` field metadata asks of the writer.
import type { LanceField } from '../../arrow/field.ts';
import { LanceError } from '../../errors.ts';

export type WritableFormat = '2.0' | '2.1' | '2.2';

export type Technique = 'constant' | 'plain' | 'bitpacking' | 'rle' | 'byteStreamSplit' | 'dictionary' | 'fsst';

export interface EncodingSettings {
  format: WritableFormat;
  compression?: 'none' | 'lz4' | 'zstd' | 'fsst';
  compressionLevel?: number;
  layout?: 'miniblock' | 'fullzip';
  byteStreamSplit: 'on' | 'off' | 'auto';
  /** RLE is considered only with fewer runs than this share of the values. */
  rleThreshold: number;
  chunkBytes: number;
  /** A dictionary holds at most the number of values over this. */
  dictionaryDivisor: number;
  /** A dictionary and its keys take at most this share of the plain size. */
  dictionarySizeRatio: number;
  dictionaryMaxBytes: number;
  dictionaryCompression: 'none' | 'lz4' | 'zstd';
  dictionaryCompressionLevel?: number;
  /** Rules out every other technique, so that they can be compared. */
  only?: Technique;
  /** Compresses only the encoding that is smallest without compression, as Lance does. */
  compressesSmallest?: boolean;
}

export const SETTING_PREFIX = 'lance-encoding:';
/** A chunk of format 2.1 ends at 32 KiB, and its levels may take half of that. */
export const MAX_CHUNK_BYTES = { '2.0': 0, '2.1': 12 * 1024, '2.2': 2 ** 20 };

/** `path` runs from a top-level field down to a leaf, whose own settings come first. */
export function settingsOf(path: readonly LanceField[], format: WritableFormat): EncodingSettings {
  const textOf = (key: string) =>
    path.findLast(({ metadata }) => SETTING_PREFIX + key in metadata)?.metadata[SETTING_PREFIX + key];
  const refuse = (key: string, wanted: string) => {
    const name = path.map((field) => field.name).join('.');
    const problem = `"${name}" has the metadata ${SETTING_PREFIX}${key} = "${textOf(key)}"`;
    return new LanceError('invalid-input', `${problem}. Set it to ${wanted}, or remove it.`);
  };
  const choice = <Option extends string>(key: string, ...options: Option[]) => {
    const text = textOf(key)?.toLowerCase();
    if (text !== undefined && !options.includes(text as Option)) throw refuse(key, `one of ${options.join(', ')}`);
    return text as Option | undefined;
  };
  // Lance passes over a number that it cannot read, so existing tables may have one.
  const number = (key: string) => (/^-?\d*\.?\d+$/.test(textOf(key) ?? '') ? Number(textOf(key)) : undefined);
  const level = (key: string) =>
    Number.isInteger(number(key)) ? Math.min(22, Math.max(-99, number(key) ?? 0)) : undefined;
  const compression = choice('compression', 'none', 'lz4', 'zstd', 'fsst');
  const split = textOf('bss')?.toLowerCase();
  const chunkBytes = number('minichunk-size') ?? (compression === 'lz4' || compression === 'zstd' ? 8192 : 4096);
  return {
    format,
    compression,
    compressionLevel: level('compression-level'),
    layout: format === '2.0' ? undefined : choice('structural-encoding', 'miniblock', 'fullzip'),
    byteStreamSplit: split === 'on' || split === 'off' ? split : 'auto',
    rleThreshold: number('rle-threshold') ?? 1,
    chunkBytes: Math.min(Math.max(chunkBytes, 64), MAX_CHUNK_BYTES[format]),
    dictionaryDivisor: Math.max(1, number('dict-divisor') ?? 2),
    dictionarySizeRatio: number('dict-size-ratio') ?? 1,
    dictionaryMaxBytes: number('dict-max-size') ?? 8 * 2 ** 20,
    dictionaryCompression: choice('dict-values-compression', 'none', 'lz4', 'zstd') ?? 'lz4',
    dictionaryCompressionLevel: level('dict-values-compression-level'),
  };
}
