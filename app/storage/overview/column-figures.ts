import type { ColumnSize } from '../../../engine/inspect/table/column-sizes.ts';
import type { EncodingColorName } from '../../ui/encoding-colors.ts';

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
  return plainBytes === undefined || bytes === 0 ? '–' : `${figures.format(plainBytes / bytes)}×`;
}

export function bitsText(bytes: number, values: number): string {
  return values === 0 ? '–' : figures.format((bytes * 8) / values);
}

export function labelOf({ name, isDead }: { name: string; isDead: boolean }): string {
  return isDead ? `${name} (dead)` : name;
}
