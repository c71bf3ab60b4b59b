import { useState } from 'react';
import type { ScheduledPage } from '../../engine/inspect/schedule.ts';
import { setParams } from '../state/url.ts';
import { firstBlocks, type Lane, laneAndBlock, layOutLanes } from '../storage/pictures/lanes.ts';
import { encodingItem, Legend } from '../storage/pictures/legend.tsx';
import { AsTable } from '../storage/pictures/paged-table.tsx';
import { Picture } from '../storage/pictures/picture.tsx';
import { pagePlace } from '../storage/places.ts';
import { encodingColor } from '../ui/encoding-colors.ts';
import { formatBytes, formatCount, plural } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Pager } from '../ui/pager.tsx';

const MAX_LANES = 24;

const bytesOf = (...pages: ScheduledPage[]) =>
  pages.flatMap(({ reads }) => reads).reduce((sum, { start, end }) => sum + end - start, 0);
const placeOf = (page: ScheduledPage) => pagePlace(page, { pageRow: page.rows[0].start });

function readsText({ reads }: ScheduledPage): string {
  return [...new Set(reads.map(({ role }) => role))].join(', then ') || 'nothing to fetch';
}

/** One lane for each column and one step for each row at which some column needs a new page. */
export function Schedule({ pages }: { pages: ScheduledPage[] }) {
  const [sheet, setSheet] = useState(0);
  const steps = new Map([...new Set(pages.map(({ priority }) => priority))].map((priority, step) => [priority, step]));
  const shareOf = (page?: ScheduledPage) => (page ? (steps.get(page.priority) ?? 0) / steps.size : 1);
  const turns = new Map(pages.map((page, index) => [page, index + 1]));
  const byColumn = new Map<string, ScheduledPage[]>();
  for (const page of pages) byColumn.set(page.name, [...(byColumn.get(page.name) ?? []), page]);
  const columns = [...byColumn].slice(sheet * MAX_LANES, (sheet + 1) * MAX_LANES);
  const lanes = columns.map(
    ([label, own]): Lane => ({
      label,
      note: formatBytes(bytesOf(...own)),
      blocks: own.map((page, i) => ({
        start: shareOf(page),
        end: shareOf(own[i + 1]),
        color: encodingColor(page.family),
        label: String(turns.get(page)),
      })),
    }),
  );
  const firsts = firstBlocks(lanes);
  const pageAt = (index: number) => {
    const [lane, block] = laneAndBlock(firsts, index);
    return columns[lane][1][block];
  };
  const titleOf = ({ name, page, fragmentId }: ScheduledPage) => `${name}, page ${page} in fragment ${fragmentId}`;
  const axis: [string, string] = [`row ${formatCount(pages[0].priority)}`, 'later rows'];
  return (
    <>
      <p className="muted">
        {plural(pages.length, 'page')}, {formatBytes(bytesOf(...pages))}. The numbers are their turns: a page waits by
        the first row that needs it, so whole rows finish early.
      </p>
      <Picture
        label="Pages of the read"
        count={firsts[lanes.length]}
        layOut={(width) => layOutLanes(lanes, axis, width)}
        describe={(index) => {
          const page = pageAt(index);
          return [
            titleOf(page),
            `turn ${turns.get(page)}, for row ${formatCount(page.priority)}`,
            `${formatBytes(bytesOf(page))}: ${readsText(page)}`,
          ];
        }}
        onSelect={(index) => setParams(placeOf(pageAt(index)), { push: true })}
      />
      <div className="row spread">
        <Legend items={[...new Set(pages.map(({ family }) => family))].map((family) => encodingItem(family))} />
        <Pager label="columns" page={sheet} pageCount={Math.ceil(byColumn.size / MAX_LANES)} onChange={setSheet} />
      </div>
      <AsTable
        label="Schedule"
        headings={['#Turn', '#First row', 'Page', 'Reads', '#Size']}
        count={pages.length}
        cellsOf={(index) => [
          index + 1,
          formatCount(pages[index].priority),
          <Link key="page" params={placeOf(pages[index])}>
            {titleOf(pages[index])}
          </Link>,
          readsText(pages[index]),
          formatBytes(bytesOf(pages[index])),
        ]}
      />
    </>
  );
}
