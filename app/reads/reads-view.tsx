import { useState } from 'react';
import type { TraceEntry } from '../../engine/io/trace.ts';
import type { ViewProps } from '../shell/features.ts';
import { Part } from '../shell/part.tsx';
import { Slot } from '../shell/slot.tsx';
import { useCountParam } from '../state/hooks.ts';
import { Legend } from '../storage/pictures/legend.tsx';
import { Button } from '../ui/button.tsx';
import { formatBytes, formatCount, formatDuration } from '../ui/format.ts';
import { Checkbox } from '../ui/inputs.tsx';
import { Pager } from '../ui/pager.tsx';
import { Panel, Stats } from '../ui/panel.tsx';
import { EmptyState, ErrorState, LoadingState } from '../ui/states.tsx';
import { decodingTime, fetchedBytes, isRequest, joinDecodes, READ_COLORS, wantedBytes } from './entries.ts';
import { TryRead } from './try-read.tsx';
import { useTrace } from './use-trace.ts';
import { Waterfall } from './waterfall.tsx';
import './reads.css';
import { sumOf } from '../ui/sum.ts';

const PAGE_LINES = 60;
const LEGEND = [
  { color: READ_COLORS.queued, label: 'Queued or in vain' },
  { color: READ_COLORS.request, label: 'Request' },
  { color: READ_COLORS.decode, label: 'Decode' },
  { color: READ_COLORS.cached, label: 'Cache hit' },
];

function statsOf(entries: TraceEntry[]) {
  const sum = (measure: (entry: TraceEntry) => number) => sumOf(entries, measure);
  return [
    { label: 'Requests', value: formatCount(sum((entry) => (isRequest(entry) ? entry.attempts : 0))) },
    {
      label: 'Reads merged into them',
      value: formatCount(sum((entry) => (isRequest(entry) ? Math.max(1, entry.partCount) : 0))),
    },
    { label: 'Wanted', value: formatBytes(sum(wantedBytes)) },
    { label: 'Fetched', value: formatBytes(sum(fetchedBytes)) },
    { label: 'Cache hits', value: formatCount(sum(({ kind }) => Number(kind === 'cached'))) },
    {
      label: 'Decoding',
      value: formatDuration(decodingTime(entries)),
    },
  ];
}

export default function ReadsView({ dataset }: ViewProps) {
  const trace = useTrace(dataset);
  const selected = useCountParam('request');
  const [firstId, setFirstId] = useState(0);
  const [hidden, setHidden] = useState({ cached: true, decode: false });
  const [turned, setTurned] = useState<number>();
  if (trace.error) return <ErrorState error={trace.error} />;
  if (!trace.totals) return <LoadingState />;
  const entries = trace.entries.filter(({ id }) => id >= firstId);
  const lines = joinDecodes(entries.filter(({ kind }) => !((kind === 'cached' || kind === 'decode') && hidden[kind])));
  // Pages count back from the newest line, so that the last one is always full.
  const pageCount = Math.ceil(lines.length / PAGE_LINES);
  const pagesBack = Math.min(pageCount - 1, turned ?? 0);
  const end = lines.length - pagesBack * PAGE_LINES;
  const toggle = (kind: keyof typeof hidden, label: string) => (
    <Checkbox checked={!hidden[kind]} onChange={() => setHidden({ ...hidden, [kind]: !hidden[kind] })}>
      {label}
    </Checkbox>
  );
  const actions = (
    <>
      {toggle('decode', 'Decoding')}
      {toggle('cached', 'Cache hits')}
      {firstId > 0 && <Button onClick={() => setFirstId(0)}>Show all</Button>}
      <Button onClick={() => setFirstId((trace.entries.at(-1)?.id ?? 0) + 1)}>Clear</Button>
    </>
  );
  const since =
    firstId > 0
      ? 'Since the last read or clearing'
      : trace.entries[0]?.id > 1
        ? 'The latest only'
        : 'Since the dataset opened';
  return (
    <div className="page">
      <Part>
        <Stats items={statsOf(entries)} />
        <Slot name="readsSections" props={{ dataset }} />
      </Part>
      <Part name="schedule">{dataset.rowCount > 0 && <TryRead dataset={dataset} onRead={setFirstId} />}</Part>
      <Part name="waterfall">
        <Panel title="Waterfall" note={since} actions={actions} flush>
          {lines.length === 0 ? (
            <EmptyState title="No requests">Try a read above, or scroll through the rows and come back.</EmptyState>
          ) : (
            <>
              <Waterfall
                dataset={dataset}
                entries={lines.slice(Math.max(0, end - PAGE_LINES), end)}
                selected={selected}
              />
              <div className="row spread padded">
                <Legend items={LEGEND} />
                <Pager
                  label="requests"
                  page={pageCount - 1 - pagesBack}
                  pageCount={pageCount}
                  onChange={(page) => setTurned(pageCount - 1 - page)}
                />
              </div>
            </>
          )}
        </Panel>
      </Part>
    </div>
  );
}
