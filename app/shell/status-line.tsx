import type * as DataSize from '../../workers/endpoints/data-size.ts';
import { useStore } from '../state/hooks.ts';
import { traffic } from '../state/session.ts';
import { formatBytes, formatPercent, plural } from '../ui/format.ts';
import { errorMessage } from '../ui/states.tsx';
import { useTask } from '../ui/use-async.ts';
import type { ViewProps } from './features.ts';
import { Slot } from './slot.tsx';

export function StatusLine({ dataset }: ViewProps) {
  const read = useStore(traffic);
  const measuring = useTask<number, number>();
  const size = dataset.dataBytes ?? measuring.value;
  const isMeasuring = measuring.status === 'loading';
  const measure = () =>
    measuring.start((options) => dataset.endpoint<typeof DataSize, number>('data-size', options).measureData());
  return (
    <footer className="status-line">
      <span>{plural(dataset.rowCount, 'row')}</span>
      <span data-optional>{plural(dataset.fields.length, 'column')}</span>
      <span>version {dataset.version}</span>
      <span data-optional>{plural(dataset.fragmentCount, 'fragment')}</span>
      <Slot name="statusLine" props={{ dataset }} />
      {read && (
        <span className="status-traffic">
          {plural(read.requests, 'request')}, {formatBytes(read.bytes)} read
          {size ? (read.bytes <= size ? ` of ${formatBytes(size)}` : ` (data: ${formatBytes(size)})`) : ''}
          {size === undefined && (
            <button
              type="button"
              title="This dataset does not record its size, so each file must be asked for it"
              onClick={isMeasuring ? measuring.cancel : measure}
            >
              {isMeasuring ? `Stop measuring (${formatPercent(measuring.progress ?? 0)})` : 'Measure size'}
            </button>
          )}
          {measuring.status === 'failed' && <span className="truncate">{errorMessage(measuring.error)}</span>}
          {size ? (
            <span className="status-share" data-optional title={`${formatPercent(read.bytes / size)} of the data`}>
              <span style={{ width: `${Math.min(100, (100 * read.bytes) / size)}%` }} />
            </span>
          ) : null}
        </span>
      )}
    </footer>
  );
}
