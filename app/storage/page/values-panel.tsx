import { useState } from 'react';
import type { PlacedContent } from '../../../engine/inspect/page/inspect-page.ts';
import type { ViewProps } from '../../shell/features.ts';
import { setParams } from '../../state/url.ts';
import { IconButton } from '../../ui/button.tsx';
import { formatCount } from '../../ui/format.ts';
import { Select } from '../../ui/inputs.tsx';
import { Link } from '../../ui/link.tsx';
import { Panel } from '../../ui/panel.tsx';
import { rangeText } from '../file/regions.ts';
import { type HexSpan, HexView } from '../pictures/hex-view.tsx';
import { bytesPlace } from '../places.ts';
import type { ResultOf } from '../use-storage.ts';
import { EntriesTable } from './entries-table.tsx';

interface ValuesPanelProps extends ViewProps {
  file: string;
  outline: ResultOf<'pageOutline'>;
  content: PlacedContent;
  row: number;
}

/** The decoded values beside their bytes. */
export function ValuesPanel({ dataset, file, outline: { column, page }, content, row }: ValuesPanelProps) {
  const { rows, entries, chunks, spans, isCut } = content;
  const [clicked, setClicked] = useState(-1);
  const [chosen, setChosen] = useState<{ start: number; row: number }>();
  const selected =
    entries[clicked]?.row === row
      ? clicked
      : Math.max(
          0,
          entries.findIndex((entry) => entry.row === row),
        );
  const marked = entries[selected]?.bytes;
  const buffers = page.buffers
    .filter(({ start, end }) => start < end)
    .map((buffer): HexSpan => ({ ...buffer, label: buffer.role }));
  const chunk = chunks && {
    label: `chunk ${chunks.current}`,
    start: chunks.byteStarts[chunks.current],
    end: chunks.byteStarts[chunks.current + 1],
  };
  const stretches = buffers.map((buffer, i) => (chunk && i === 1 ? { ...buffer, ...chunk } : buffer));
  const holder = marked && stretches.find(({ start, end }) => start <= marked.start && marked.start <= end);
  const blob: HexSpan[] =
    marked && !holder && marked.start < marked.end ? [{ ...marked, label: 'blob', family: 'variable' }] : [];
  const choices = [...stretches, ...blob];
  const shown = choices.find(({ start }) => chosen?.row === row && start === chosen.start) ?? holder ?? choices.at(-1);
  const goTo = (pageRow: number) => setParams({ pageRow, chunk: undefined });
  const select = (index: number) => {
    setClicked(index);
    setChosen(undefined);
    setParams({ pageRow: entries[index].row, chunk: chunks?.current });
  };
  const unit = column.holdsItems ? 'items' : 'rows';
  return (
    <div className="beside values-and-bytes">
      <Panel
        title="Values"
        note={`${unit} ${formatCount(rows.start)}–${formatCount(rows.end - 1)} of the page's ${formatCount(page.rows)}${isCut ? `, cut at ${entries.length} entries` : ''}`}
        flush
        actions={
          <>
            <IconButton
              icon="left"
              label={`Earlier ${unit}`}
              disabled={rows.start === 0}
              onClick={() => goTo(rows.start - 1)}
            />
            <IconButton
              icon="right"
              label={`Later ${unit}`}
              disabled={rows.end === page.rows}
              onClick={() => goTo(rows.end)}
            />
          </>
        }
      >
        <EntriesTable
          content={content}
          column={column.isDead ? undefined : column.topLevelName}
          selected={selected}
          onSelect={select}
        />
      </Panel>
      {shown && (
        <Panel
          title="Bytes"
          note={marked && <Link params={bytesPlace(file, marked)}>{rangeText(marked)}</Link>}
          actions={
            <Select
              aria-label="Buffer to show"
              value={shown.start}
              onChange={(event) => setChosen({ start: Number(event.target.value), row })}
            >
              {choices.map(({ start, label }) => (
                <option key={start} value={start}>
                  {label}
                </option>
              ))}
            </Select>
          }
        >
          <HexView
            dataset={dataset}
            file={file}
            range={shown}
            lines={18}
            marked={marked}
            spans={chunk?.start === shown.start ? spans : [...spans, shown]}
          />
        </Panel>
      )}
    </div>
  );
}
