import { createContext, type KeyboardEvent, type ReactNode, use } from 'react';
import { Icon, type IconName } from './icon.tsx';
import { Popover, type PopoverProps } from './popover.tsx';

const CloseMenu = createContext(() => {});

export function Menu(props: PopoverProps) {
  function moveFocus(event: KeyboardEvent) {
    if (event.key === 'Tab') props.onClose();
    const items = [...event.currentTarget.querySelectorAll<HTMLElement>('[role=menuitem]:enabled')];
    const at = items.indexOf(document.activeElement as HTMLElement);
    const next = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    items.at(next)?.focus({ preventScroll: true });
  }
  return (
    <CloseMenu value={props.onClose}>
      <Popover role="menu" className="menu" onKeyDown={moveFocus} {...props} />
    </CloseMenu>
  );
}

interface MenuItemProps {
  icon?: IconName;
  /** A shortcut or a short remark, on the right. */
  hint?: string;
  disabled?: boolean;
  /** The menu closes and unmounts as this is called. */
  onSelect(): void;
  children: ReactNode;
}

export function MenuItem({ icon, hint, disabled, onSelect, children }: MenuItemProps) {
  const close = use(CloseMenu);
  const select = () => {
    close();
    onSelect();
  };
  return (
    <button type="button" role="menuitem" className="menu-item" tabIndex={-1} disabled={disabled} onClick={select}>
      <Icon name={icon ?? { path: '' }} />
      <span>{children}</span>
      {hint && <kbd>{hint}</kbd>}
    </button>
  );
}
