import { type ReactNode, useEffect, useRef } from 'react';
import type { Entry } from '../../../engine/inspect/page/content.ts';
import type { PlacedContent } from '../../../engine/inspect/page/inspect-page.ts';
import { formatBytes, formatCount } from '../../ui/format.ts';
import { Link } from '../../ui/link.tsx';
import { TableHead } from '../../ui/table-head.tsx';
import { Scroller } from '../pictures/paged-table.tsx';
import { rowPlace } from '../places.ts';
import { ValueText } from '../value-text.tsx';
import { showSpaces, tintOf } from './details.tsx';

interface EntriesTableProps {
  content: PlacedContent;
  /** The grid's column, if the page has one. */
  column?: string;
  selected: number;
  onSelect(index: number): void;
}

interface Column {
  heading: string;
  cellOf(entry: Entry, index: number): ReactNode;
}

function level(value: number | undefined, meanings: string[] = []): ReactNode {
  if (value === undefined) return undefined;
  return (
    <>
      <span className="token" style={tintOf(value > 0 ? 'levels' : 'padding')}>
        {value}
      </span>{' '}
      <span className="muted">{meanings[value]}</span>
    </>
  );
}

/** Those that no entry fills are left out. */
function columnsOf({ details, entries }: PlacedContent): Column[] {
  const levels = details.find((detail) => detail.kind === 'levels');
  const offsets = details.find((detail) => detail.kind === 'offsets');
  const adjustment = offsets?.nullAdjustment;
  const columns: Column[] = [
    {
      heading: 'Nested value',
      cellOf: ({ rowText }) => (rowText === undefined ? undefined : <ValueText text={rowText} />),
    },
    { heading: 'Repetition', cellOf: ({ repetition }) => level(repetition, levels?.repetition) },
    { heading: 'Definition', cellOf: ({ definition }) => level(definition, levels?.definition) },
    {
      heading: 'Stored offset',
      cellOf: ({ storedOffset: offset }) =>
        offset === undefined ? undefined : (
          <>
            <span className="token" style={tintOf('levels')}>
              {offset}
            </span>
            {adjustment !== undefined && offset >= adjustment && (
              <span className="muted">
                {' '}
                = {offset - adjustment} + null adjustment {adjustment}
              </span>
            )}
          </>
        ),
    },
    {
      heading: offsets?.of === 'items' ? 'Items' : 'Value bytes',
      cellOf: ({ extent }) => extent && `${extent.start}–${extent.end}`,
    },
    {
      heading: 'Key',
      cellOf: ({ key }) =>
        key === undefined ? undefined : (
          <span className="token" style={tintOf('dictionary')}>
            {key}
          </span>
        ),
    },
    { heading: 'Value', cellOf: ({ text }) => (text === undefined ? undefined : <ValueText text={text} />) },
    {
      heading: 'Symbols',
      cellOf: ({ symbols }) =>
        symbols?.map((symbol, at) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a symbol is known by its place in the string
          <span key={at} className="token" style={tintOf('fsst')}>
            {showSpaces(symbol)}
          </span>
        )),
    },
  ];
  return columns.filter(({ cellOf }) => entries.some((entry, index) => cellOf(entry, index) !== undefined));
}

export function EntriesTable({ content, column, selected, onSelect }: EntriesTableProps) {
  const { entries, rows, tableOffsets } = content;
  const columns = columnsOf(content);
  const body = useRef<HTMLTableSectionElement>(null);
  useEffect(() => {
    // Only the table scrolls: `scrollIntoView` would move the page, and a host page too.
    const line = body.current?.rows[selected];
    const scroller = line?.closest('.scroller');
    if (!line || !scroller) return;
    const top = line.offsetTop - scroller.scrollTop;
    if (top < line.offsetHeight || top + line.offsetHeight > scroller.clientHeight)
      scroller.scrollTop = line.offsetTop - scroller.clientHeight / 2;
  }, [selected]);
  const rowOf = ({ row }: Entry, index: number) => {
    const offset = tableOffsets[row - rows.start];
    const previous = entries[index - 1]?.row;
    if (previous === row || (offset !== null && offset === tableOffsets[previous - rows.start])) return null;
    if (offset === null) return <em className="muted">deleted</em>;
    return (
      <Link params={rowPlace(offset, column)} aria-label={`Row ${offset} in the grid`}>
        {formatCount(offset)}
      </Link>
    );
  };
  return (
    <Scroller label="Decoded values" className="entries">
      <table className="table" aria-label="Decoded values">
        <TableHead headings={['Row', 'Stored in', ...columns.map(({ heading }) => heading)]} />
        <tbody ref={body}>
          {entries.map((entry, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: entries of one row have no other name
            <tr key={index} aria-current={index === selected || undefined} onClick={() => onSelect(index)}>
              <td>{rowOf(entry, index)}</td>
              <td>
                {entry.bytes && (
                  <button type="button" className="bytes-button" title="Mark these bytes">
                    {formatBytes(entry.bytes.end - entry.bytes.start)}
                  </button>
                )}
              </td>
              {columns.map(({ heading, cellOf }) => (
                <td key={heading}>{cellOf(entry, index)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
