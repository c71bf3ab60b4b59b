import type * as Blobs from '../../workers/endpoints/blobs.ts';
import type { PlainError } from '../../workers/error-transfer.ts';
import type { Cell } from '../../workers/values/cell.ts';
import { CellContent } from '../grid/cell-content.tsx';
import type { CellProps } from '../shell/features.ts';
import { formatBytes } from '../ui/format.ts';
import { Icon } from '../ui/icon.tsx';
import { useAsync } from '../ui/use-async.ts';
import './blob.css';

const PREVIEW_BYTES = 120;

export function blobLabel({ kind, format, size }: Blobs.BlobSummary, picture?: Blobs.Picture): string {
  if (size === 0) return 'empty';
  const name = kind === 'audio' || kind === 'video' ? `${format} ${kind}` : { txt: 'text', bin: 'binary' }[format];
  return `${picture ? `${picture.width}×${picture.height} ` : ''}${name ?? format}, ${formatBytes(size)}`;
}

function errorCell(error: PlainError): Cell {
  return { kind: 'error', text: error.message, error };
}

/** Reads a blob's first bytes once its cell is on screen. */
export default function BlobCell({ dataset, field, offset }: CellProps) {
  const { status, value, error } = useAsync(
    (options) => dataset.endpoint<typeof Blobs>('blobs', options).preview({ column: field.name, offset, index: 0 }),
    [dataset, field.name, offset],
  );
  if (status === 'failed') return <CellContent cell={errorCell(error as PlainError)} />;
  if (value === undefined) return <span className="blob-waiting" aria-busy />;
  if (value === null) return <CellContent cell={{ kind: 'null', text: 'null' }} />;
  if ('link' in value) {
    return (
      <span className="blob-cell">
        <Icon name="external" />
        <span className="truncate">{value.link}</span>
      </span>
    );
  }
  const { summary, picture } = value;
  const label = blobLabel(summary, picture);
  if (picture) return <CellContent cell={{ kind: 'image', text: label, thumbnail: picture.image }} />;
  return (
    <span className="blob-cell">
      <Icon name={summary.kind === 'audio' || summary.kind === 'video' ? 'play' : 'file'} />
      <span className="blob-label truncate">{label}</span>
      {summary.kind === 'text' && (
        <bdi className="blob-excerpt truncate">
          {new TextDecoder().decode(summary.head.subarray(0, PREVIEW_BYTES), { stream: true })}
        </bdi>
      )}
    </span>
  );
}
