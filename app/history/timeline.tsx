import { useState } from 'react';
import type { VersionSummary } from '../../engine/inspect/table/history.ts';
import type { VersionReport } from '../../workers/endpoints/history.ts';
import type { ViewProps } from '../shell/features.ts';
import { setParams } from '../state/url.ts';
import { Legend } from '../storage/pictures/legend.tsx';
import { Picture } from '../storage/pictures/picture.tsx';
import { itemBefore, type Scene } from '../storage/pictures/scene.ts';
import { formatBytes, formatCount, plural } from '../ui/format.ts';
import { Segmented } from '../ui/inputs.tsx';
import { Panel } from '../ui/panel.tsx';
import { CHANGE_COLORS, isSummary, operationOf, timeText, useHistory } from './versions.ts';

type Measure = 'rows' | 'bytes' | 'fragments';

const MEASURES = [
  { value: 'rows', label: 'Rows' },
  { value: 'bytes', label: 'Bytes' },
  { value: 'fragments', label: 'Fragments' },
] as const;
const CHART = { top: 20, bottom: 112, dots: 124, numbers: 140, height: 148, left: 64 };

interface TimelineProps extends ViewProps {
  versions: number[];
  refs: Map<number, string[]>;
  selected: number;
}

/** A bar and a dot for each version, or for each one of a sample, which then stands for those after it. */
function layOut({ versions, refs }: TimelineProps, known: VersionSummary[], measure: Measure, width: number): Scene {
  const step = (width - CHART.left) / versions.length;
  const xOf = (version: number) => CHART.left + itemBefore(versions.length, (i) => versions[i] > version) * step;
  const most = Math.max(1, ...known.map((summary) => summary[measure] ?? 0));
  const text = measure === 'bytes' ? formatBytes : formatCount;
  return {
    height: CHART.height,
    indexAt: (x) => Math.floor((x - CHART.left) / step),
    boxesOf: (index) => [
      { x: CHART.left + index * step, y: CHART.top - 2, width: step - 1, height: CHART.height - CHART.top + 2 },
    ],
    paint(pen) {
      pen.text(text(most), CHART.left - 8, CHART.top + 4, { align: 'right' });
      pen.text('0', CHART.left - 8, CHART.bottom - 4, { align: 'right' });
      pen.text('version', CHART.left - 8, CHART.numbers, { align: 'right' });
      pen.fill({ x: CHART.left, y: CHART.dots, width: width - CHART.left, height: 1 }, 'var(--line-strong)');
      let labelled = Number.NEGATIVE_INFINITY;
      for (const [i, summary] of known.entries()) {
        const x = xOf(summary.version);
        const span = (known[i + 1] ? xOf(known[i + 1].version) : width) - x;
        const height = ((CHART.bottom - CHART.top) * (summary[measure] ?? 0)) / most;
        const { color } = operationOf(summary);
        pen.block({ x, y: CHART.bottom - height, width: span, height }, color, undefined, 0.22);
        pen.block({ x, y: CHART.bottom - height, width: span, height: 2 }, color);
        const middle = x + step / 2;
        pen.dot(middle, CHART.dots + 0.5, Math.max(1.5, Math.min(4.5, span / 3)), color);
        if (middle - labelled < 44 || middle > width - 12) continue;
        pen.text(String(summary.version), middle, CHART.numbers, { align: 'center' });
        labelled = middle;
      }
      const marks = [...refs].filter(([version]) => versions.includes(version)).sort(([a], [b]) => a - b);
      for (const [i, [version, names]] of marks.entries()) {
        const x = xOf(version);
        pen.fill({ x, y: 1, width: 1, height: 14 }, 'var(--text)');
        pen.text(names.join(', '), x + 5, 7, {
          color: 'var(--text)',
          maxWidth: (marks[i + 1] ? xOf(marks[i + 1][0]) : width) - x - 8,
        });
      }
    },
  };
}

export function Timeline(props: TimelineProps) {
  const { dataset, versions, refs, selected } = props;
  const [measure, setMeasure] = useState<Measure>('rows');
  const state = useHistory<VersionReport[], VersionReport[]>(dataset, (history) => history.timeline(versions), [
    versions,
  ]);
  const known = (state.value ?? state.progress ?? []).filter(isSummary).reverse();
  const describe = (index: number) => {
    const version = versions[index];
    const summary = known.find((candidate) => candidate.version === version);
    const facts = summary
      ? [timeText(summary), `${plural(summary.rows, 'row')} in ${plural(summary.fragments, 'fragment')}`]
      : [];
    return [
      `Version ${version}${summary ? `: ${operationOf(summary).label}` : ''}`,
      ...facts,
      ...(refs.get(version) ?? []),
    ];
  };
  const isSample = state.value && known.length < versions.length;
  const measures = MEASURES.filter(({ value }) => value !== 'bytes' || dataset.dataBytes !== undefined);
  return (
    <Panel
      title="Timeline"
      note={`${plural(versions.length, 'version')}${isSample ? `, drawn from a sample of ${known.length}` : ''}`}
      actions={
        <Segmented<Measure> label="Height of the bars" value={measure} options={measures} onChange={setMeasure} />
      }
    >
      <div className="stack" aria-busy={state.status === 'loading'}>
        <Picture
          label="Timeline of versions"
          count={versions.length}
          selected={versions.indexOf(selected)}
          layOut={(width) => layOut(props, known, measure, width)}
          describe={describe}
          onSelect={(index) => setParams({ commit: versions[index] })}
        />
        <Legend items={Object.entries(CHANGE_COLORS).map(([label, color]) => ({ label, color }))} />
      </div>
    </Panel>
  );
}
