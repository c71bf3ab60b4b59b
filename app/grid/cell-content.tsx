import type { Cell } from '../../workers/values/cell.ts';
import { BlobImage } from '../ui/blob-image.tsx';
import { Icon } from '../ui/icon.tsx';
import './cell-content.css';

/** A cell has room for little more than the first words of an error. */
const ERROR_LABELS = {
  'not-found': 'Missing',
  network: 'Not loaded',
  corrupt: 'Damaged',
  unsupported: 'Unsupported',
  limit: 'Too large',
  conflict: 'Changed',
  'invalid-input': 'Failed',
};

/** A value on one line, as the grid and the row panel both show it. */
export function CellContent({ cell }: { cell: Cell }) {
  return (
    <>
      {cell.kind === 'vector' && <Sparkline points={cell.points} />}
      {cell.kind === 'image' && <BlobImage className="thumbnail" blob={cell.thumbnail} alt="" />}
      {cell.kind === 'error' && <Icon name="alert" />}
      <span className="value" data-kind={cell.kind} title={cell.kind === 'error' ? cell.text : undefined}>
        {cell.kind === 'error' && `${ERROR_LABELS[cell.error.code ?? 'invalid-input']}. `}
        {cell.text}
      </span>
    </>
  );
}

export function Sparkline({ points }: { points: Float32Array }) {
  let path = '';
  points.forEach((point, at) => {
    const joins = at > 0 && !Number.isNaN(points[at - 1]);
    if (!Number.isNaN(point)) path += `${joins ? 'L' : 'M'}${at} ${Math.round(100 - 100 * point)}`;
  });
  return (
    <svg className="sparkline" viewBox={`0 0 ${points.length - 1} 100`} preserveAspectRatio="none" aria-hidden="true">
      <path d={path} />
    </svg>
  );
}
