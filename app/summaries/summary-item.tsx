import type { ColumnProps } from '../shell/features.ts';
import { setParams } from '../state/url.ts';
import { MenuItem } from '../ui/menu.tsx';

export default function SummaryItem({ field }: ColumnProps) {
  return (
    <MenuItem icon={{ path: 'M3 13V8M6.3 13V3M9.7 13V6M13 13v-3' }} onSelect={() => setParams({ summary: field.name })}>
      Summary
    </MenuItem>
  );
}
