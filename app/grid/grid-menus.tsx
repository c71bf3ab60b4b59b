import type { OpenDataset } from '../../workers/client.ts';
import { Slot } from '../shell/slot.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import type { Anchor } from '../ui/popover.tsx';
import type { GridColumn } from './use-columns.ts';

export interface GridMenuProps {
  dataset: OpenDataset;
  anchor: Anchor;
  column: GridColumn;
  /** Set for a column's menu, and not for a cell's. */
  isHeader: boolean;
  offset?: number;
  onClose(): void;
  actions: Record<'copy' | 'showRow' | 'togglePin' | 'hide' | 'fit', () => void>;
}

export default function GridMenu({ dataset, anchor, column, isHeader, offset, onClose, actions }: GridMenuProps) {
  const { field } = column;
  const isStored = dataset.fields.includes(field);
  if (isHeader) {
    return (
      <Menu anchor={anchor} label={`Column ${field.name}`} onClose={onClose}>
        <MenuItem icon="pin" onSelect={actions.togglePin}>
          {column.pinned ? 'Unpin' : 'Pin to the left'}
        </MenuItem>
        <MenuItem icon="columns" onSelect={actions.fit}>
          Fit to content
        </MenuItem>
        <MenuItem icon="hide" disabled={!isStored} onSelect={actions.hide}>
          Hide
        </MenuItem>
        <hr />
        {isStored && <Slot name="columnMenu" props={{ dataset, field }} />}
      </Menu>
    );
  }
  return (
    <Menu anchor={anchor} label="Cell" onClose={onClose}>
      <MenuItem icon="panel" hint="Enter" onSelect={actions.showRow}>
        Show the whole row
      </MenuItem>
      <MenuItem icon="copy" hint={/Mac/.test(navigator.userAgent) ? '⌘C' : 'Ctrl+C'} onSelect={actions.copy}>
        Copy
      </MenuItem>
      <hr />
      {isStored && offset !== undefined && <Slot name="cellMenu" props={{ dataset, field, offset }} />}
    </Menu>
  );
}
