import { useStore } from '../state/hooks.ts';
import { traffic } from '../state/session.ts';
import { formatBytes, formatPercent, plural } from '../ui/format.ts';
import type { ViewProps } from './features.ts';
import { Slot } from './slot.tsx';

export function StatusLine({ dataset }: ViewProps) {
  const read = useStore(traffic);
  const size = dataset.dataBytes;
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
