import type { ColumnProps } from '../shell/features.ts';
import { showView } from '../shell/navigation.ts';
import { MenuItem } from '../ui/menu.tsx';

const FLASK = { path: 'M6 2h4M6.7 2v4.3L3 12.8a.8.8 0 0 0 .7 1.2h8.6a.8.8 0 0 0 .7-1.2L9.3 6.3V2M4.7 10h6.6' };

export default function TryEncodings({ field }: ColumnProps) {
  return (
    <MenuItem icon={FLASK} onSelect={() => showView('lab', { column: field.name })}>
      Try other encodings
    </MenuItem>
  );
}
