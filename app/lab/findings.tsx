import { type ReactNode, useState } from 'react';
import type { LabReport, Trial } from '../../engine/inspect/lab/report.ts';
import { CopyButton } from '../ui/copy-button.tsx';
import { formatBytes, formatCount, formatPercent, plural } from '../ui/format.ts';
import { Panel, Stats } from '../ui/panel.tsx';
import { bestTrial, labelOf, NEGLIGIBLE_MS, pythonFor } from './advice.ts';
import { TrialChart } from './trial-chart.tsx';

/** `progress` stands in for the verdict until all is tried. */
export function Findings({ report, progress }: { report: LabReport; progress: ReactNode }) {
  const { trials, sample, facts, reasons, today } = report;
  const [picked, setPicked] = useState<string>();
  const chosen = trials.find((trial) => trial.isChosen) ?? trials[0];
  const shown =
    trials.find(({ parts }) => labelOf(parts) === picked) ?? (progress ? chosen : (bestTrial(report) ?? chosen));
  const rows =
    sample.rows < sample.fragmentRows ? `The first ${plural(sample.rows, 'row')}` : plural(sample.rows, 'row');
  const note = `${rows} of fragment ${sample.fragmentId}, ${formatBytes(sample.arrowBytes)} in Arrow`;
  const figures = [
    { label: 'Values', value: formatCount(facts.values) },
    { label: 'Null', value: formatPercent(facts.nulls / (facts.values || 1)) },
    ...(facts.distinct === undefined ? [] : [{ label: 'Distinct', value: formatCount(facts.distinct) }]),
    ...(facts.words ? [{ label: 'Runs', value: formatCount(facts.words.runs) }] : []),
  ];
  return (
    <>
      <Panel title="Size and decoding time" note={note} flush>
        <div className="lab-verdict">{progress || <Verdict report={report} />}</div>
        <TrialChart report={report} shown={shown} onPick={(trial) => setPicked(labelOf(trial.parts))} />
        <p className="lab-method muted">
          Each row is a real file in format 2.2, decoded in this browser.
          {sample.rows < sample.fragmentRows && ' Today’s size is the sample’s share of its pages.'}
          {today.format !== '2.2' && ` The table is in format ${today.format}.`}
        </p>
      </Panel>
      <div className="lab-panels">
        <Panel title={`Why the writer picks ${labelOf(chosen.parts)}`}>
          <div className="stack">
            <Stats items={figures} />
            <ul className="lab-reasons">
              {reasons.map((reason) => (
                <li key={reason}>{reason}</li>
              ))}
            </ul>
          </div>
        </Panel>
        <Recipe report={report} trial={shown} />
      </div>
    </>
  );
}

function Verdict({ report }: { report: LabReport }) {
  const { today, sample, tableRows } = report;
  const best = bestTrial(report);
  if (!best)
    return (
      <p role="status">
        <strong>Today’s encoding is a good one.</strong> No field metadata makes this column clearly smaller.
      </p>
    );
  const saved = today.bytes - best.bytes;
  const slowdown = Math.max(best.decodeMs, NEGLIGIBLE_MS) / Math.max(today.decodeMs, NEGLIGIBLE_MS);
  const times = (ratio: number) => `${ratio.toFixed(ratio < 10 ? 1 : 0)} times as`;
  const speed =
    slowdown > 1.3
      ? `takes ${times(slowdown)} long to decode`
      : slowdown < 1 / 1.3
        ? `decodes ${times(1 / slowdown)} fast`
        : 'decodes about as fast';
  return (
    <p role="status">
      <strong>
        {labelOf(best.parts)} is {formatPercent(saved / today.bytes)} smaller than today,
      </strong>{' '}
      and {speed}. Over the whole table that saves about {formatBytes((saved * tableRows) / sample.rows)}.
    </p>
  );
}

function Recipe({ report: { path, today }, trial }: { report: LabReport; trial: Trial }) {
  const { parts, summary, metadata } = trial;
  const isToday = today.format === '2.2' && parts.join() === today.parts.join();
  const otherwise = metadata
    ? 'pylance does this by itself.'
    : 'pylance reads this, but no field metadata makes it write it.';
  const code = !isToday && metadata && Object.keys(metadata).length > 0 && pythonFor(path, trial);
  return (
    <Panel
      title={`${labelOf(parts)} in pylance`}
      actions={code && <CopyButton label="Copy the Python code" text={() => code} />}
    >
      <div className="stack">
        <p>{summary}</p>
        {code ? (
          <pre className="lab-code mono">{code}</pre>
        ) : (
          <p className="muted">
            {isToday ? 'The column is stored this way already, so there is nothing to change.' : otherwise}
          </p>
        )}
      </div>
    </Panel>
  );
}
