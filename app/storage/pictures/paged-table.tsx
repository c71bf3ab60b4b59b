import { type ReactNode, useState } from 'react';
import { Pager } from '../../ui/pager.tsx';
import './pictures.css';

interface PagedTableProps {
  label: string;
  /** A heading that begins with # is for numbers, and is set to the right without it. */
  headings: string[];
  count: number;
  pageSize?: number;
  /** Its page is shown first. */
  selected?: number;
  cellsOf(index: number): ReactNode[];
}

export function PagedTable({ label, headings, count, pageSize = 20, selected = -1, cellsOf }: PagedTableProps) {
  const [turned, setTurned] = useState<{ page: number; selected: number }>();
  const pageCount = Math.ceil(count / pageSize);
  const wanted = turned?.selected === selected ? turned.page : Math.floor(selected / pageSize);
  const page = Math.max(0, Math.min(pageCount - 1, wanted));
  const indices = Array.from({ length: Math.min(pageSize, count - page * pageSize) }, (_, i) => page * pageSize + i);
  const classOf = (column: number) => (headings[column].startsWith('#') ? 'number' : undefined);
  return (
    <div className="paged-table">
      <Scroller label={label}>
        <table className="table" aria-label={label}>
          <thead>
            <tr>
              {headings.map((heading, column) => (
                // biome-ignore lint/suspicious/noArrayIndexKey: headings may repeat, and never move
                <th key={column} scope="col" className={classOf(column)}>
                  {heading.replace(/^#/, '')}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {indices.map((index) => (
              <tr key={index} aria-current={index === selected || undefined}>
                {cellsOf(index).map((cell, column) => (
                  // biome-ignore lint/suspicious/noArrayIndexKey: a cell is known by its column
                  <td key={column} className={classOf(column)}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <Pager label={label} page={page} pageCount={pageCount} onChange={(next) => setTurned({ page: next, selected })} />
    </div>
  );
}

/** Content that may overflow, which the keyboard can scroll too. */
export function Scroller({
  label,
  className = '',
  children,
}: {
  label: string;
  className?: string;
  children: ReactNode;
}) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex lint/a11y/useSemanticElements: scrolling needs the focus, and it is no form
    <div className={`scroller ${className}`} role="group" aria-label={label} tabIndex={0}>
      {children}
    </div>
  );
}

/** A picture's text equivalent, folded away until it is asked for. */
export function AsTable(props: PagedTableProps) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details className="as-table" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{props.label} as a table</summary>
      {isOpen && <PagedTable {...props} />}
    </details>
  );
}
