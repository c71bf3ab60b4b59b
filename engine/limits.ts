import { LanceError } from './errors.ts';

export const KiB = 2 ** 10;
export const MiB = 2 ** 20;

/** What we accept from a dataset. Each is checked before the memory that it guards is allocated. */
export const LIMITS = {
  nesting: { max: 64, what: 'levels of nesting' },
  metadataBytes: { max: 512 * MiB, what: 'bytes of metadata' },
  /** One buffer of one column of one read. Arrow's 32-bit offsets end at twice this. */
  decodedBytes: { max: 1024 * MiB, what: 'decoded bytes in one read of a column' },
  /** Lance writes at most 32,768. */
  chunkValues: { max: 2 ** 18, what: 'values in one chunk' },
  /** A row address has 32 bits for the row. */
  fragmentRows: { max: 2 ** 32, what: 'rows in one fragment' },
} as const;

export function checkLimit(name: keyof typeof LIMITS, amount: number): number {
  const { max, what } = LIMITS[name];
  if (amount <= max) return amount;
  const figures = `${amount.toLocaleString('en')} ${what}; the limit is ${max.toLocaleString('en')}`;
  throw new LanceError('limit', `This needs ${figures}. Read fewer rows at once, or check the file for damage.`);
}

/** Zeroed bytes for decoded output whose size came from a file. */
export function allocate(bytes: number): Uint8Array<ArrayBuffer> {
  return new Uint8Array(checkLimit('decodedBytes', bytes));
}
