import { useCallback, useMemo, useState } from 'react';
import type { FileMap } from '../../../workers/endpoints/storage.ts';
import { setParams } from '../../state/url.ts';
import { ENCODING_LABELS, encodingColor } from '../../ui/encoding-colors.ts';
import { formatBytes, formatCount, plural } from '../../ui/format.ts';
import { Link } from '../../ui/link.tsx';
import { Pager } from '../../ui/pager.tsx';
import { Panel } from '../../ui/panel.tsx';
import { sumOf } from '../../ui/sum.ts';
import { labelOf } from '../overview/column-figures.ts';
import { firstBlocks, type Lane, laneAndBlock, layOutLanes } from '../pictures/lanes.ts';
import { AsTable } from '../pictures/paged-table.tsx';
import { Picture } from '../pictures/picture.tsx';
import { pagePlace } from '../places.ts';

const MAX_LANES = 30;

interface PageLanesProps {
  file: FileMap;
  selected?: { column?: number; page?: number };
  onPoint(column: number | undefined): void;
}

export function PageLanes({ file, selected, onPoint }: PageLanesProps) {
  const [turned, setTurned] = useState<number>();
  const sheet = turned ?? Math.floor((selected?.column ?? 0) / MAX_LANES);
  const offset = sheet * MAX_LANES;
  const lanes = useMemo(
    () =>
      file.columns.slice(offset, offset + MAX_LANES).map(
        (column): Lane => ({
          label: labelOf(column),
          note: formatBytes(column.bytes),
          isFaint: column.isDead,
          blocks: column.pages.map(({ fragmentRows: { start, end }, family }) => ({
            start: start / (file.rows || 1),
            end: end / (file.rows || 1),
            color: encodingColor(family),
          })),
        }),
      ),
    [file, offset],
  );
  const layOut = useCallback(
    (width: number) => layOutLanes(lanes, ['row 0', formatCount(file.rows)], width),
    [lanes, file],
  );
  const firsts = firstBlocks(lanes);
  const pageAt = (index: number) => {
    const [lane, page] = laneAndBlock(firsts, index);
    const column = file.columns[offset + lane];
    const { start, end } = column.pages[page].fragmentRows;
    return {
      ...column.pages[page],
      title: `${labelOf(column)}, page ${page}`,
      rowsText: `${column.holdsItems ? '≈ ' : ''}${formatCount(start)}–${formatCount(Math.max(start, end - 1))}`,
      address: { file: file.path, column: column.index, page },
    };
  };
  const selectedIndex = firsts[(selected?.column ?? -1) - offset] + (selected?.page ?? Number.NaN);
  const count = firsts[lanes.length];
  return (
    <Panel
      title="Pages along the rows"
      note={plural(
        sumOf(file.columns, ({ pages }) => pages.length),
        'page',
      )}
      actions={
        <Pager
          label="columns"
          page={sheet}
          pageCount={Math.ceil(file.columns.length / MAX_LANES)}
          onChange={setTurned}
        />
      }
    >
      <div className="stack">
        <Picture
          label="Pages of each column"
          count={count}
          selected={selectedIndex}
          layOut={layOut}
          describe={(index) => {
            const { title, rowsText, bytes, family } = pageAt(index);
            return [title, `rows ${rowsText}`, `${formatBytes(bytes)} · ${ENCODING_LABELS[family]}`];
          }}
          onPoint={(index) => onPoint(index === undefined ? undefined : pageAt(index).address.column)}
          onSelect={(index) => setParams(pagePlace(pageAt(index).address), { push: true })}
        />
        <p className="muted">
          {file.format === '0.1'
            ? 'Every column has one page in each batch of rows.'
            : 'A column writes a page when its buffer is full, so wide ones write more.'}{' '}
          Select a page to open it.
        </p>
        <AsTable
          label="Pages"
          headings={['Page', 'Encoding', '#Rows', '#Size']}
          count={count}
          cellsOf={(index) => {
            const { title, rowsText, bytes, family, address } = pageAt(index);
            return [
              <Link key="page" params={pagePlace(address)}>
                {title}
              </Link>,
              ENCODING_LABELS[family],
              rowsText,
              formatBytes(bytes),
            ];
          }}
        />
      </div>
    </Panel>
  );
}
