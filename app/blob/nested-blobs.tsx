import { useState } from 'react';
import type * as Blobs from '../../workers/endpoints/blobs.ts';
import { ValueDetail } from '../row-panel/value-detail.tsx';
import type { CellProps } from '../shell/features.ts';
import { Pager } from '../ui/pager.tsx';
import { useAsync } from '../ui/use-async.ts';
import { BlobDetail } from './blob-value.tsx';

const BLOBS_PER_PAGE = 4;

/** A struct or list as it always shows, followed by the blobs in it. The former reports any failure to read the value. */
export default function NestedBlobs({ dataset, field: { name: column }, offset }: CellProps) {
  const [page, setPage] = useState(0);
  const { value: paths = [] } = useAsync(
    (options) => dataset.endpoint<typeof Blobs>('blobs', options).paths(column, offset),
    [dataset, column, offset],
  );
  const first = page * BLOBS_PER_PAGE;
  return (
    <>
      <ValueDetail dataset={dataset} place={{ column, offset, path: [] }} />
      {[...paths.entries()].slice(first, first + BLOBS_PER_PAGE).map(([index, path]) => (
        <div key={index} className="blob-member">
          <bdi className="muted mono">{column + path}</bdi>
          <BlobDetail dataset={dataset} place={{ column, offset, index }} />
        </div>
      ))}
      <Pager
        label={`blobs in ${column}`}
        page={page}
        pageCount={Math.ceil(paths.length / BLOBS_PER_PAGE)}
        onChange={setPage}
      />
    </>
  );
}
