import type { ParamChanges } from '../state/url.ts';

/** Names with commas between them. A backslash keeps the character after it, and `\0` is the empty name. */
export function joinNames(names: string[]): string {
  return names.map((name) => name.replace(/[\\,]/g, '\\$&') || '\\0').join(',');
}

export function splitNames(text = ''): string[] {
  const names = text.match(/(?:\\.|[^,])+/gs) ?? [];
  return names.map((name) => (name === '\\0' ? '' : name.replace(/\\(.)/gs, '$1')));
}

/** `columns` picks and orders; `hide` leaves out. A `columns` that names nothing in the table is ignored. */
export function shownNames(all: string[], columns?: string, hide?: string): string[] {
  const known = new Set(all);
  const picked = [...new Set(splitNames(columns))].filter((name) => known.has(name));
  const hidden = new Set(splitNames(hide));
  return (picked.length > 0 ? picked : all).filter((name) => !hidden.has(name));
}

/** The shorter way to say it, so that hiding one column of 2,000 does not list the others. */
export function paramsShowing(all: string[], shown: string[]): ParamChanges {
  const kept = new Set(shown);
  const inTableOrder = all.filter((name) => kept.has(name)).every((name, at) => name === shown[at]);
  const columns = joinNames(shown);
  const hide = joinNames(all.filter((name) => !kept.has(name)));
  if (shown.length === 0 && all.length > 1) return { columns: joinNames([all[0]]), hide: joinNames([all[0]]) };
  const useHide = shown.length === 0 || (inTableOrder && hide.length < columns.length);
  return useHide ? { columns: undefined, hide } : { columns, hide: undefined };
}
