import type { Region, RegionKind } from '../../../engine/inspect/file/description.ts';
import type { ByteRange } from '../../../engine/io/merge-reads.ts';
import type { FileMap } from '../../../workers/endpoints/storage.ts';
import { ENCODING_LABELS, type EncodingColorName } from '../../ui/encoding-colors.ts';
import { formatBytes, formatCount } from '../../ui/format.ts';
import { labelOf } from '../overview/column-figures.ts';
import { itemBefore } from '../pictures/scene.ts';

export const REGION_LABELS: Record<RegionKind, string> = {
  'page-buffer': 'Page buffer',
  blob: 'Blob',
  'column-buffer': 'Column buffer',
  'global-buffer': 'Global buffer',
  'column-metadata': 'Column metadata',
  'column-offset-table': 'Column offset table',
  'global-buffer-offset-table': 'Global buffer offset table',
  'page-table': 'Page table',
  statistics: 'Statistics',
  schema: 'Schema',
  'file-metadata': 'File metadata',
  footer: 'Footer',
  padding: 'Padding',
  unreferenced: 'Unreferenced',
};

export function colorNameOf({ kind, family }: Region): EncodingColorName {
  return family ?? (kind === 'padding' || kind === 'unreferenced' ? 'padding' : 'metadata');
}

export function regionAt({ regions }: FileMap, byte: number): number {
  return itemBefore(regions.length, (i) => regions[i].start > byte);
}

export function regionTitle({ columns }: FileMap, { kind, column, page }: Region): string {
  if (column === undefined) return REGION_LABELS[kind];
  const name = labelOf(columns[column]);
  return page === undefined ? `${REGION_LABELS[kind]} of ${name}` : `${name}, page ${page}`;
}

export function regionContent({ kind, role, family }: Region): string {
  const what = role ?? (kind === 'blob' ? 'blob' : undefined);
  return [what, family && family !== 'metadata' && ENCODING_LABELS[family]].filter(Boolean).join(' · ');
}

export function rangeText({ start, end }: ByteRange): string {
  return `${formatCount(start)}–${formatCount(end)} (${formatBytes(end - start)})`;
}
