import { useState } from 'react';
import type { ViewProps } from '../../shell/features.ts';
import { formatCount } from '../../ui/format.ts';
import { Pager } from '../../ui/pager.tsx';
import { Loaded } from '../../ui/states.tsx';
import { FRAGMENT_COLORS } from '../pictures/fragment-strip.tsx';
import { PagedTable } from '../pictures/paged-table.tsx';
import { Picture } from '../pictures/picture.tsx';
import type { Scene } from '../pictures/scene.ts';
import { type ResultOf, useStorage } from '../use-storage.ts';
import { ValueText } from '../value-text.tsx';

const PAGE_ROWS = 10;
const MAX_COLUMNS = 8;
const HEIGHT = 20;

interface DeletedRowsProps extends ViewProps {
  id: number;
  count: number;
  /** Of the fragment, deleted ones included. */
  rows: number;
}

function layOut({ bins, rowsPerBin }: ResultOf<'deletions'>, width: number): Scene {
  const step = width / bins.length;
  const boxOf = (bin: number) => ({ x: bin * step, y: 0, width: step, height: HEIGHT });
  return {
    height: HEIGHT,
    indexAt: (x) => Math.floor(x / step),
    boxesOf: (bin) => [boxOf(bin)],
    paint(pen) {
      pen.fill({ x: 0, y: 0, width, height: HEIGHT }, FRAGMENT_COLORS.live);
      for (const [bin, deleted] of bins.entries()) {
        const height = Math.max(3, (HEIGHT * deleted) / rowsPerBin);
        if (deleted > 0) pen.block({ ...boxOf(bin), height }, FRAGMENT_COLORS.deleted);
      }
    },
  };
}

function DeletedValues({ dataset, id, count }: Omit<DeletedRowsProps, 'rows'>) {
  const [page, setPage] = useState(0);
  const names = dataset.fields.slice(0, MAX_COLUMNS).map(({ name }) => name);
  const state = useStorage(
    dataset,
    async (storage) => {
      const { rows } = await storage.deletions(id, page * PAGE_ROWS, PAGE_ROWS);
      return { rows, texts: await storage.rowTexts(id, rows, names) };
    },
    [id, page],
  );
  return (
    <>
      <Loaded state={state}>
        {({ rows, texts }) => (
          <PagedTable
            label="Deleted rows"
            headings={['#In fragment', ...names.map((name) => ` ${name}`)]}
            count={rows.length}
            cellsOf={(i) => [
              formatCount(rows[i]),
              ...texts[i].map((text, at) => <ValueText key={names[at]} text={text} />),
            ]}
          />
        )}
      </Loaded>
      <Pager label="deleted rows" page={page} pageCount={Math.ceil(count / PAGE_ROWS)} onChange={setPage} />
    </>
  );
}

/** Where a fragment's deleted rows lie and, on request, the values that its files still hold for them. */
export function DeletedRows({ dataset, id, count, rows }: DeletedRowsProps) {
  const [isOpen, setOpen] = useState(false);
  const state = useStorage(dataset, (storage) => storage.deletions(id, 0, 0), [id]);
  return (
    <Loaded state={state}>
      {(deletions) => (
        <>
          <Picture
            label="Deleted rows along the fragment"
            count={deletions.bins.length}
            layOut={(width) => layOut(deletions, width)}
            describe={(bin) => [
              `Rows ${formatCount(bin * deletions.rowsPerBin)} to ${formatCount(Math.min(rows, (bin + 1) * deletions.rowsPerBin) - 1)}`,
              `${formatCount(deletions.bins[bin])} deleted`,
            ]}
          />
          <details className="as-table" onToggle={(event) => setOpen(event.currentTarget.open)}>
            <summary>Show the deleted rows</summary>
            {isOpen && <DeletedValues dataset={dataset} id={id} count={count} />}
          </details>
        </>
      )}
    </Loaded>
  );
}
