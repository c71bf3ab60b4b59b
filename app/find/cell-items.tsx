import type * as Find from '../../workers/endpoints/find.ts';
import type { CellProps } from '../shell/features.ts';
import { MenuItem } from '../ui/menu.tsx';
import { useAsync } from '../ui/use-async.ts';
import { narrowFilter, showSimilar } from './find-params.ts';
import { isVectorColumn, SIMILAR_ICON } from './vector-columns.ts';

export default function CellItems(cell: CellProps) {
  if (!isVectorColumn(cell.field)) return <FilterToValue {...cell} />;
  return (
    <MenuItem icon={SIMILAR_ICON} onSelect={() => showSimilar(cell.field.name, cell.offset)}>
      Find similar rows
    </MenuItem>
  );
}

function FilterToValue({ dataset, field, offset }: CellProps) {
  const { value: condition, status } = useAsync(
    (options) => dataset.endpoint<typeof Find>('find', options).equalTo(field.name, offset),
    [dataset, field, offset],
  );
  const hint = status === 'done' && !condition ? 'too complex' : undefined;
  return (
    <MenuItem icon="filter" hint={hint} disabled={!condition} onSelect={() => narrowFilter(condition as string)}>
      Filter to this value
    </MenuItem>
  );
}
