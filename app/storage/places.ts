// The URL parameters of each place in the storage view. Going to one clears those of the others.
import type { PageAddress } from '../../engine/inspect/page/inspect-page.ts';
import type { ByteRange } from '../../engine/io/merge-reads.ts';
import type { ParamChanges } from '../state/url.ts';

const NAMES = ['column', 'fragment', 'file', 'zoom', 'byte', 'page', 'pageRow', 'chunk', 'locate', 'only'];

export const NO_PLACE: ParamChanges = Object.fromEntries(NAMES.map((name) => [name, undefined]));
const NO_QUERY = { filter: undefined, sort: undefined, search: undefined, similar: undefined };
export const STORAGE_ICON = { path: 'M2 3h7v4H2ZM9 3h5v4H9ZM2 9h4v4H2ZM6 9h8v4H6Z' };

export function storagePlace(params: ParamChanges = {}): ParamChanges {
  return { ...NO_PLACE, view: 'storage', ...params };
}

export function pagePlace({ file, column, page }: PageAddress, params: ParamChanges = {}): ParamChanges {
  return storagePlace({ file, page: `${column}.${page}`, ...params });
}

/** The file's map, showing some bytes with room around them. */
export function bytesPlace(file: string, { start, end }: ByteRange): ParamChanges {
  const margin = Math.max(64, Math.round((end - start) / 4));
  return storagePlace({ file, byte: start, zoom: `${Math.max(0, start - margin)}-${end + margin}` });
}

/** The grid at a row of the table. A filter, a search or an order would give the row another position. */
export function rowPlace(offset: number, column?: string): ParamChanges {
  const cell = column === undefined ? undefined : `${offset},${column}`;
  return { ...NO_PLACE, view: undefined, ...NO_QUERY, row: offset, cell };
}

/** Two whole numbers with one character between them. */
export function parsePair(text?: string): [number, number] | undefined {
  const match = text?.match(/^(\d{1,15})\D(\d{1,15})$/);
  return match ? [Number(match[1]), Number(match[2])] : undefined;
}

/** Lance's file names begin with 24 binary digits, so their end tells them apart. */
export function shortName(path: string): string {
  const name = path.slice(path.lastIndexOf('/') + 1);
  return name.length > 24 ? `…${name.slice(-16)}` : name;
}
