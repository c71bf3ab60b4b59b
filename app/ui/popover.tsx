import { type ComponentProps, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { Button, type ButtonProps } from './button.tsx';

/** The element, or the point in the window, that a popover opens from. */
export type Anchor = Element | { x: number; y: number };

export interface PopoverProps extends ComponentProps<'div'> {
  anchor: Anchor;
  label: string;
  onClose(): void;
}

const MARGIN = 6;
const FOCUSABLE = 'input, select, textarea, button:enabled, a[href]';

/** Floats over the page while mounted. Escape or a click outside closes it, and the focus goes back. */
export function Popover({ anchor, label, onClose, className = '', ...rest }: PopoverProps) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const popover = ref.current as HTMLDivElement;
    const opener = document.activeElement as HTMLElement | null;
    popover.showPopover();
    place(popover, anchor);
    const observer = new ResizeObserver(() => place(popover, anchor));
    observer.observe(popover);
    (popover.querySelector<HTMLElement>(FOCUSABLE) ?? popover).focus({ preventScroll: true });
    return () => {
      observer.disconnect();
      const focused = document.activeElement;
      const hasFocus = document.hasFocus() && (popover.contains(focused) || focused === document.body);
      if (hasFocus) opener?.focus({ preventScroll: true });
    };
  }, [anchor]);
  return (
    <div
      ref={ref}
      popover="auto"
      role="dialog"
      aria-label={label}
      tabIndex={-1}
      className={`popover ${className}`}
      onToggle={(event) => event.target === ref.current && event.newState === 'closed' && onClose()}
      {...rest}
    />
  );
}

function place(popover: HTMLElement, anchor: Anchor) {
  const box = anchor instanceof Element ? anchor.getBoundingClientRect() : new DOMRect(anchor.x, anchor.y);
  const { offsetWidth: width, offsetHeight: height } = popover;
  const left = box.left + width + MARGIN <= innerWidth ? box.left : box.right - width;
  const top = box.bottom + height + MARGIN <= innerHeight ? box.bottom + 2 : box.top - height - 2;
  popover.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - width - MARGIN))}px`;
  popover.style.top = `${Math.max(MARGIN, top)}px`;
}

interface PopoverButtonProps extends ButtonProps {
  /** Returns a `Popover` or a `Menu`, with these props spread on it. */
  popup(props: { anchor: Anchor; onClose(): void }): ReactNode;
}

export function PopoverButton({ popup, ...rest }: PopoverButtonProps) {
  const [anchor, setAnchor] = useState<Element>();
  // Pressing the button dismisses an open popover before the click, which must then not open it again.
  const wasOpen = useRef(false);
  return (
    <>
      <Button
        aria-haspopup
        aria-expanded={anchor !== undefined}
        onPointerDown={() => {
          wasOpen.current = anchor !== undefined;
        }}
        onClick={({ currentTarget, detail }) =>
          setAnchor(anchor || (detail > 0 && wasOpen.current) ? undefined : currentTarget)
        }
        {...rest}
      />
      {anchor && popup({ anchor, onClose: () => setAnchor(undefined) })}
    </>
  );
}
