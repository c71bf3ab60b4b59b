import { useState } from 'react';
import type { LabReport } from '../../engine/inspect/lab/report.ts';
import type { LabColumn } from '../../engine/inspect/lab/sample.ts';
import type * as Lab from '../../workers/endpoints/lab.ts';
import type { ViewProps } from '../shell/features.ts';
import { useParam } from '../state/hooks.ts';
import { setParams } from '../state/url.ts';
import { Field, Segmented, Select } from '../ui/inputs.tsx';
import { ProgressBar } from '../ui/progress.tsx';
import { EmptyState, Loaded } from '../ui/states.tsx';
import { useAsync } from '../ui/use-async.ts';
import { Findings } from './findings.tsx';
import './lab.css';

const SAMPLES = [
  { value: '250000', label: '250 kB' },
  { value: '2000000', label: '2 MB' },
  { value: '8000000', label: '8 MB' },
];

export default function LabView({ dataset }: ViewProps) {
  const columns = useAsync<LabColumn[]>(
    (options) => dataset.endpoint<typeof Lab>('lab', options).listColumns(),
    [dataset],
  );
  if (dataset.rowCount === 0)
    return <EmptyState title="No rows to encode">The lab needs a table with rows in it.</EmptyState>;
  return <Loaded state={columns}>{(all) => <Bench dataset={dataset} columns={all} />}</Loaded>;
}

/** A nested column stands for its first leaf. */
function findColumn(columns: LabColumn[], wanted?: string): LabColumn | undefined {
  if (wanted === undefined) return columns.find(({ isBlob }) => !isBlob) ?? columns[0];
  return columns.find(({ name }) => name === wanted) ?? columns.find(({ name }) => name.startsWith(`${wanted}.`));
}

function Bench({ dataset, columns }: ViewProps & { columns: LabColumn[] }) {
  const wanted = useParam('column');
  const column = findColumn(columns, wanted);
  const [sample, setSample] = useState(SAMPLES[1].value);
  return (
    <div className="page lab">
      <div className="lab-controls">
        <Field label="Column">
          <Select value={column?.name ?? ''} onChange={(event) => setParams({ column: event.target.value })}>
            {!column && <option value="">Pick a column</option>}
            {columns.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </Select>
        </Field>
        <div>
          <span className="field-label">Sample, up to</span>
          <Segmented label="Sample size" value={sample} options={SAMPLES} onChange={setSample} />
        </div>
      </div>
      {!column && (
        <EmptyState icon="search" title="No such column">
          This version has no column named “{wanted}”.
        </EmptyState>
      )}
      {column?.isBlob && (
        <EmptyState title="Blobs are not encoded">
          Their bytes are stored as they are, so that any part of one can be read.
        </EmptyState>
      )}
      {column && !column.isBlob && (
        <Run key={`${sample} ${column.name}`} dataset={dataset} column={column.name} sampleBytes={Number(sample)} />
      )}
    </div>
  );
}

function Run({ dataset, column, sampleBytes }: ViewProps & { column: string; sampleBytes: number }) {
  const run = useAsync<LabReport, LabReport>(
    (options) => dataset.endpoint<typeof Lab, LabReport>('lab', options).tryEncodings(column, sampleBytes),
    [dataset, column, sampleBytes],
  );
  const report = run.status === 'loading' ? run.progress : run.value;
  if (!report)
    return (
      <Loaded state={run} label="Reading a sample">
        {() => null}
      </Loaded>
    );
  const progress = report.done < 1 && (
    <ProgressBar label="Trying each encoding" share={report.done} onCancel={run.cancel} />
  );
  return <Findings report={report} progress={progress} />;
}
