import type { CellProps } from '../shell/features.ts';
import { setParams } from '../state/url.ts';
import { MenuItem } from '../ui/menu.tsx';
import { STORAGE_ICON, storagePlace } from './places.ts';

export default function WhereStored({ field, offset }: CellProps) {
  const locate = () => setParams(storagePlace({ locate: `${offset},${field.name}` }), { push: true });
  return (
    <MenuItem icon={STORAGE_ICON} onSelect={locate}>
      Where is this stored?
    </MenuItem>
  );
}
