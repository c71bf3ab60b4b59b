import type { ColumnProps } from '../shell/features.ts';
import { MenuItem } from '../ui/menu.tsx';
import { sortBy, useQuery } from './find-params.ts';
import { canSort, SORT_ICONS } from './sorting.ts';
import { isVectorColumn, SIMILAR_ICON, vectorDialogFor } from './vector-columns.ts';

export default function ColumnItems({ field }: ColumnProps) {
  const sort = useQuery()?.sort;
  if (isVectorColumn(field)) {
    return (
      <MenuItem icon={SIMILAR_ICON} onSelect={() => vectorDialogFor.set(field)}>
        Rows similar to a vector…
      </MenuItem>
    );
  }
  if (!canSort(field)) return null;
  return (['ascending', 'descending'] as const).map((order) => {
    const descending = order === 'descending';
    const isCurrent = sort?.column === field.name && sort.descending === descending;
    return (
      <MenuItem
        key={order}
        icon={isCurrent ? 'close' : SORT_ICONS[order]}
        onSelect={() => (isCurrent ? sortBy(undefined) : sortBy(field.name, descending))}
      >
        {isCurrent ? 'Remove the sort' : `Sort ${order}`}
      </MenuItem>
    );
  });
}
