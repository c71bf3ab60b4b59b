import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { isFramed } from '../state/url.ts';
import { IconButton } from './button.tsx';

interface DialogProps {
  title: string;
  onClose(): void;
  actions?: ReactNode;
  wide?: boolean;
  children: ReactNode;
}

/** A modal dialog, open for as long as it is mounted. */
export function Dialog({ title, onClose, actions, wide, children }: DialogProps) {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current as HTMLDialogElement;
    // Showing it properly moves the focus, which a frame must not take from its host page.
    if (isFramed && !document.hasFocus()) dialog.open = true;
    else dialog.showModal();
    return () => dialog.close();
  }, []);
  return (
    <dialog ref={ref} className="dialog" data-wide={wide} aria-labelledby={titleId} onClose={onClose}>
      <h2 id={titleId}>{title}</h2>
      <div className="dialog-body">{children}</div>
      {actions && <div className="dialog-actions">{actions}</div>}
      <IconButton className="dialog-close" icon="close" label="Close" onClick={onClose} />
    </dialog>
  );
}
