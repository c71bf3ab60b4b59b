import { type ReactNode, useState } from 'react';
import { LanceError } from '../../workers/client.ts';
import { Button, IconButton } from './button.tsx';
import { formatCount } from './format.ts';
import { Icon, type IconName } from './icon.tsx';
import type { AsyncState } from './use-async.ts';

export function LoadingState({ label = 'Loading', onCancel }: { label?: string; onCancel?(): void }) {
  return (
    <div className="state" data-loading role="status">
      <span className="spinner" />
      <p className="muted">{label}…</p>
      {onCancel && <Button onClick={onCancel}>Cancel</Button>}
    </div>
  );
}

interface EmptyStateProps {
  title: string;
  icon?: IconName;
  actions?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ title, icon = 'info', actions, children }: EmptyStateProps) {
  return (
    <div className="state">
      <Icon name={icon} />
      <p className="state-title">{title}</p>
      {children && <p className="muted">{children}</p>}
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

interface ErrorStateProps {
  error: unknown;
  title?: string;
  /** One strip, for an error inside something that still works. */
  compact?: boolean;
  onRetry?(): void;
  /** Further buttons. */
  children?: ReactNode;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function ErrorState({ error, title = 'This did not work', compact, onRetry, children }: ErrorStateProps) {
  const place = error instanceof LanceError && error.file && (
    <code className="muted">
      {error.file}
      {error.offset !== undefined && ` at byte ${formatCount(error.offset)}`}
    </code>
  );
  const actions = (onRetry || children) && (
    <div className="row">
      {onRetry && <Button onClick={onRetry}>Try again</Button>}
      {children}
    </div>
  );
  if (compact) {
    return (
      <Notice tone="danger" actions={actions}>
        {errorMessage(error)} {place}
      </Notice>
    );
  }
  return (
    <div className="state" data-tone="danger" role="alert">
      <Icon name="alert" />
      <p className="state-title">{title}</p>
      <p>{errorMessage(error)}</p>
      {place}
      {actions}
    </div>
  );
}

interface NoticeProps {
  tone?: 'info' | 'warning' | 'danger';
  dismissible?: boolean;
  actions?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone = 'info', dismissible, actions, children }: NoticeProps) {
  const [dismissed, setDismissed] = useState(false);
  if (dismissed) return null;
  return (
    <div className="notice" data-tone={tone} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon name={tone === 'info' ? 'info' : 'alert'} />
      <div className="notice-text">{children}</div>
      {actions}
      {dismissible && <IconButton icon="close" label="Dismiss" onClick={() => setDismissed(true)} />}
    </div>
  );
}

interface LoadedProps<T> {
  state: AsyncState<T, unknown> & { retry(): void };
  label?: string;
  children(value: T): ReactNode;
}

/** The result of `useAsync`, or the state that stands in for it. */
export function Loaded<T>({ state, label, children }: LoadedProps<T>) {
  if (state.status === 'done') return children(state.value as T);
  if (state.status === 'failed') return <ErrorState error={state.error} onRetry={state.retry} />;
  if (state.status !== 'cancelled') return <LoadingState label={label} />;
  return <EmptyState title="Cancelled" actions={<Button onClick={state.retry}>Start again</Button>} />;
}
