import type { LanceField } from '../../engine/arrow/field.ts';
import { sortBy } from './find-params.ts';

export const SORT_ICONS = {
  ascending: { path: 'M8 13.5v-11M4 6.5l4-4 4 4' },
  descending: { path: 'M8 2.5v11M4 9.5l4 4 4-4' },
  none: { path: 'm4.5 6 3.5-3.5L11.5 6M4.5 10 8 13.5l3.5-3.5' },
};

export function canSort({ type, children }: LanceField): boolean {
  return type.kind === 'dictionary' ? canSort(type.values) : children.length === 0 && type.kind !== 'null';
}

/** From the table's order to ascending, descending and back. */
export function sortNext(column: string, order?: 'ascending' | 'descending'): void {
  sortBy(order === 'descending' ? undefined : column, order === 'ascending');
}
