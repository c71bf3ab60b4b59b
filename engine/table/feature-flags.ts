// A manifest's feature flags name what a reader or writer must understand to use the table.
import { type LanceError, unsupported } from '../errors.ts';

/** In bit order. */
export const FEATURES = [
  'deletion files',
  'stable row ids',
  'format 2 marker',
  'table config',
  'base paths',
  'no transaction files',
  'data overlays',
  'covering indices',
  'mixed file versions',
  'fragment reuse with stable row ids',
  'tagged fragment reuse index',
  'spilled row lineage',
  'fragment tree',
  'independent covering fields',
  'managed blobs',
  'field ids never reused',
  'zone-map seeds',
  'clustering and object metadata',
  'address-based indices with stable row ids',
  'inline deletions',
] as const;

export type Feature = (typeof FEATURES)[number];

/** These change which rows a table has, and Lance has not declared them stable. */
const UNSTABLE: Feature[] = ['data overlays', 'fragment tree'];

export function flagOf(feature: Feature): bigint {
  return 1n << BigInt(FEATURES.indexOf(feature));
}

export function hasFeature(flags: bigint, feature: Feature): boolean {
  return (flags & flagOf(feature)) !== 0n;
}

/** The flags that we have no name for, as text such as "1048576 (bit 20)". */
export function unknownFlags(flags: bigint): string[] {
  const bits = Array.from({ length: 64 }, (_, bit) => bit).slice(FEATURES.length);
  return bits.filter((bit) => (flags >> BigInt(bit)) & 1n).map((bit) => `${1n << BigInt(bit)} (bit ${bit})`);
}

/** An unknown flag may change the meaning of anything in the manifest, so the table is not opened. */
export function checkReaderFlags(flags: bigint, file: string): void {
  const unknown = unknownFlags(flags);
  if (unknown.length > 0)
    throw unsupported(`tables with the unknown reader feature flag ${unknown.join(', ')}`, { file });
}

/** Why the rows cannot be read although schema and history can. */
export function unstableFeatureError(flags: bigint, file: string): LanceError | undefined {
  const feature = UNSTABLE.find((unstable) => hasFeature(flags, unstable));
  return (
    feature &&
    unsupported(`tables that use the unstable feature "${feature}" (reader feature flag ${flagOf(feature)})`, { file })
  );
}
