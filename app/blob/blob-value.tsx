import { useState } from 'react';
import type { OpenDataset } from '../../workers/client.ts';
import type * as Blobs from '../../workers/endpoints/blobs.ts';
import { CellContent } from '../grid/cell-content.tsx';
import { hexDump } from '../row-panel/hex-dump.ts';
import type { CellProps } from '../shell/features.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { download } from '../ui/download.ts';
import { formatBytes } from '../ui/format.ts';
import { ErrorState } from '../ui/states.tsx';
import { useAsync, useTask } from '../ui/use-async.ts';
import { blobLabel } from './blob-cell.tsx';
import { BlobMedia, BlobProgress } from './blob-media.tsx';

/** Anything larger waits for a click. */
const MAX_UNASKED_BYTES = 16 * 2 ** 20;
const HEX_BYTES = 64;

export default function BlobValue({ dataset, field, offset }: CellProps) {
  return <BlobDetail dataset={dataset} place={{ column: field.name, offset, index: 0 }} />;
}

export function BlobDetail({ dataset, place }: { dataset: OpenDataset; place: Blobs.BlobPlace }) {
  const { column, offset, index } = place;
  const loaded = useAsync(
    (options) => dataset.endpoint<typeof Blobs>('blobs', options).summary(place),
    [dataset, column, offset, index],
  );
  const [isAsked, setAsked] = useState(false);
  const saving = useTask<void, number>();
  const summary = loaded.value;
  if (loaded.status === 'failed') return <ErrorState compact error={loaded.error} onRetry={loaded.retry} />;
  if (summary === undefined) return <span className="blob-waiting" aria-busy />;
  if (summary === null) return <CellContent cell={{ kind: 'null', text: 'null' }} />;

  const { kind, size, head, storage, uri } = summary;
  const isMedia = kind === 'image' || kind === 'audio' || kind === 'video';
  const shownBytes = Math.min(size, kind === 'text' ? head.length : HEX_BYTES);
  const save = () =>
    saving.start(async (options) => {
      const contents = await dataset.endpoint<typeof Blobs, number>('blobs', options).contents(place);
      download(contents, `${column}-${offset}${index > 0 ? `-${index}` : ''}.${summary.format}`);
    });
  return (
    <div className="blob-detail">
      {isMedia &&
        (isAsked || size <= MAX_UNASKED_BYTES ? (
          <BlobMedia dataset={dataset} place={place} summary={summary} />
        ) : (
          <Button icon="play" onClick={() => setAsked(true)}>
            Load {formatBytes(size)}
          </Button>
        ))}
      {kind === 'text' && (
        <div className="row-text" data-long={size > 400} tabIndex={size > 400 ? 0 : undefined}>
          {new TextDecoder().decode(head, { stream: true })}
        </div>
      )}
      {kind === 'other' && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it can scroll sideways
        <pre className="row-hex" tabIndex={0}>
          {hexDump(head.subarray(0, shownBytes), 0, size)}
        </pre>
      )}
      <div className="row-footer">
        {!isMedia && shownBytes < size && `First ${formatBytes(shownBytes)} of `}
        {blobLabel(summary)}
        <span className="badge" title="How the blob is stored">
          {storage}
        </span>
        <IconButton icon="download" label={`Download ${column}`} onClick={save} />
      </div>
      {storage === 'external' && <div className="blob-uri muted mono">{uri}</div>}
      {saving.status === 'loading' && <BlobProgress label="Downloading" size={size} task={saving} />}
      {saving.status === 'failed' && <ErrorState compact error={saving.error} onRetry={save} />}
    </div>
  );
}
