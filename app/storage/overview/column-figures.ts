import type { ColumnSize } from '../../../engine/inspect/table/column-sizes.ts';
import type { EncodingColorName } from '../../ui/encoding-colors.ts';

import { formatCount } from '../../ui/format.ts';

const figures = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

/** Largest first. */
export function encodingParts(...columns: ColumnSize[]): [EncodingColorName, number][] {
  const sums = new Map<EncodingColorName, number>();
  for (const [name, bytes] of columns.flatMap(({ bytesByFamily }) => Object.entries(bytesByFamily)))
    sums.set(name as EncodingColorName, (sums.get(name as EncodingColorName) ?? 0) + bytes);
  const parts = [...sums].sort((a, b) => b[1] - a[1]);
  return parts.filter(([, bytes], i) => bytes > 0 || i === 0);
}

export function ratioText(plainBytes: number | undefined, bytes: number): string {
  if (plainBytes === undefined || bytes === 0) return '–';
  const ratio = plainBytes / bytes;
  return `${ratio < 10 ? ratio.toFixed(2) : figures.format(ratio)}×`;
}

export function bitsText(bytes: number, values: number): string {
  const bits = (bytes * 8) / values;
  return values === 0 ? '–' : bits < 1000 ? figures.format(bits) : formatCount(Math.round(bits));
}

export function labelOf({ name, isDead }: { name: string; isDead: boolean }): string {
  return isDead ? `${name} (dead)` : name;
}
