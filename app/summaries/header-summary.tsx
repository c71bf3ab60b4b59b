// biome-ignore-all lint/a11y/noStaticElementInteractions: the keyboard reaches all of this through the column's menu
// biome-ignore-all lint/a11y/useKeyWithClickEvents: likewise
import { useState } from 'react';
import type { Bar, Summary } from '../../engine/query/summaries/summary.ts';
import { narrowFilter } from '../find/find-params.ts';
import type { ColumnProps } from '../shell/features.ts';
import { setParams } from '../state/url.ts';
import { errorMessage } from '../ui/states.tsx';
import { basisText, captionOf, shareText } from './summary-words.ts';
import { useSummary } from './use-summary.ts';
import './summaries.css';
import { sumOf } from '../ui/sum.ts';

/** A top value below this share would be too thin to point at. */
const LEAST_SEGMENT = 0.015;

export default function HeaderSummary({ dataset, field }: ColumnProps) {
  const { summary, error } = useSummary(dataset, field.name);
  const [pointed, setPointed] = useState<Bar>();
  const open = () => setParams({ summary: field.name });
  if (!summary) {
    return (
      <div className="summary" aria-hidden="true" data-state={error ? 'failed' : 'loading'} onClick={open}>
        <div className="summary-chart" />
        <div className="summary-caption" title={error ? errorMessage(error) : undefined}>
          {error ? 'no summary' : ''}
        </div>
      </div>
    );
  }
  const { shows, nulls, exact, rows } = summary;
  const bars = shows === 'top' ? summary.bars.filter(({ count }) => count >= LEAST_SEGMENT * rows) : summary.bars;
  const tallest = Math.max(1, nulls.count, ...bars.map(({ count }) => count));
  const isStrip = shows === 'top' || bars.length < 2;
  const rest = rows - nulls.count - sumOf(bars, ({ count }) => count);
  const [left, right] = pointed ? [pointed.label, shareText(pointed, summary)] : endsOf(summary);
  const draw = (bar: Bar, key: number | 'null') => (
    <span
      key={key}
      className="summary-bar"
      data-null={bar === nulls || undefined}
      data-filters={(bar.filter && bar.count > 0) || undefined}
      title={`${bar.label}\n${shareText(bar, summary)}`}
      style={isStrip ? { flexGrow: bar.count } : undefined}
      onPointerEnter={() => setPointed(bar)}
      onClick={() => (bar.filter && bar.count > 0 ? narrowFilter(bar.filter) : open())}
    >
      <span style={isStrip ? undefined : { height: bar.count && `max(1.5px, ${(100 * bar.count) / tallest}%)` }}>
        {isStrip && bar.count >= 0.3 * rows && (shows === 'top' || bar === nulls) && bar.label}
      </span>
    </span>
  );
  return (
    <div className="summary" aria-hidden="true" data-state={exact ? 'exact' : 'sample'}>
      <div className="summary-chart" data-strip={isStrip || undefined} onPointerLeave={() => setPointed(undefined)}>
        {bars.map(draw)}
        {isStrip && rest > 0 && <span className="summary-rest" style={{ flexGrow: rest }} onClick={open} />}
        {nulls.count > 0 && draw(nulls, 'null')}
      </div>
      <div className="summary-caption" title={`${basisText(summary)}. Click for details.`} onClick={open}>
        <bdi className="truncate">{left}</bdi>
        <span className={pointed ? undefined : 'truncate'}>{right}</span>
      </div>
    </div>
  );
}

function endsOf(summary: Summary): [string, string] {
  const { exact, rows, shows, nulls } = summary;
  const [left, right] = captionOf(summary);
  const mark = exact || rows === 0 || shows === 'top' || !left ? '' : '≈ ';
  // Beside a range there is no room for the share of nulls, which then has only its bar.
  if (right || nulls.count === 0) return [mark + left, right];
  const percent = (100 * nulls.count) / rows;
  const share = percent < 1 ? '<1' : percent > 99 && percent < 100 ? '>99' : Math.round(percent);
  return [mark + left, `${share}% null`];
}
