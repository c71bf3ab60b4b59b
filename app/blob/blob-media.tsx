import { useState } from 'react';
import type { OpenDataset } from '../../workers/client.ts';
import type * as Blobs from '../../workers/endpoints/blobs.ts';
import { BlobImage } from '../ui/blob-image.tsx';
import { Button } from '../ui/button.tsx';
import { formatBytes } from '../ui/format.ts';
import { ProgressBar } from '../ui/progress.tsx';
import { ErrorState } from '../ui/states.tsx';
import { useAsync } from '../ui/use-async.ts';
import { useBlobSource } from '../ui/use-blob-source.ts';

interface BlobProgressProps {
  label: string;
  size: number;
  task: { progress?: number; cancel(): void };
}

export function BlobProgress({ label, size, task: { progress = 0, cancel } }: BlobProgressProps) {
  const detail = `${formatBytes(progress)} of ${formatBytes(size)}`;
  return <ProgressBar label={label} share={progress / size} detail={detail} onCancel={cancel} />;
}

interface BlobMediaProps {
  dataset: OpenDataset;
  place: Blobs.BlobPlace;
  summary: Blobs.BlobSummary;
}

/** Loads a whole image, sound or video, and shows it. */
export function BlobMedia({ dataset, place, summary: { kind, size } }: BlobMediaProps) {
  const loaded = useAsync<Blob, number>(
    async (options) => {
      const blobs = dataset.endpoint<typeof Blobs, number>('blobs', options);
      return kind === 'image' ? (await blobs.picture(place)).image : blobs.contents(place);
    },
    [dataset, place.column, place.offset, place.index],
  );
  if (loaded.status === 'failed') return <ErrorState compact error={loaded.error} onRetry={loaded.retry} />;
  if (loaded.status === 'cancelled')
    return (
      <Button icon="play" onClick={loaded.retry}>
        Load {formatBytes(size)}
      </Button>
    );
  if (!loaded.value) return <BlobProgress label="Loading" size={size} task={loaded} />;
  const label = `The ${kind} in ${place.column}`;
  if (kind === 'image') return <BlobImage className="row-image" blob={loaded.value} alt={label} />;
  return <Player Tag={kind === 'audio' ? 'audio' : 'video'} blob={loaded.value} label={label} />;
}

function Player({ Tag, blob, label }: { Tag: 'audio' | 'video'; blob: Blob; label: string }) {
  const [hasFailed, setFailed] = useState(false);
  const attach = useBlobSource(blob);
  if (hasFailed) return <p className="muted">This browser cannot play it. Download it to open it elsewhere.</p>;
  return <Tag ref={attach} className="blob-player" aria-label={label} controls onError={() => setFailed(true)} />;
}
