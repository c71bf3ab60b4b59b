import { type ReactNode, useId } from 'react';

interface PanelProps {
  title: ReactNode;
  /** A short remark beside the title. */
  note?: ReactNode;
  actions?: ReactNode;
  /** No padding, for a table or a picture that reaches the edges. */
  flush?: boolean;
  className?: string;
  children: ReactNode;
}

export function Panel({ title, note, actions, flush, className = '', children }: PanelProps) {
  const titleId = useId();
  return (
    <section className={`panel ${className}`} aria-labelledby={titleId}>
      <div className="panel-head">
        <h2 id={titleId}>{title}</h2>
        {note && <span className="muted">{note}</span>}
        {actions && <div className="panel-actions">{actions}</div>}
      </div>
      <div className="panel-body" data-flush={flush}>
        {children}
      </div>
    </section>
  );
}

/** Labelled figures in a row. */
export function Stats({ items }: { items: { label: string; value: ReactNode }[] }) {
  return (
    <dl className="stats">
      {items.map(({ label, value }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Swatch({ color }: { color: string }) {
  return <span className="swatch" style={{ background: color }} />;
}
