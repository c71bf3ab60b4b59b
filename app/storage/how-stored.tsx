import type { ColumnProps } from '../shell/features.ts';
import { setParams } from '../state/url.ts';
import { MenuItem } from '../ui/menu.tsx';
import { STORAGE_ICON, storagePlace } from './places.ts';

export default function HowStored({ field }: ColumnProps) {
  return (
    <MenuItem icon={STORAGE_ICON} onSelect={() => setParams(storagePlace({ column: field.name }), { push: true })}>
      How is this stored?
    </MenuItem>
  );
}
