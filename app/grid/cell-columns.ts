import type { LanceField } from '../../engine/arrow/field.ts';
import type { Cell } from '../../workers/values/cell.ts';
import type { BlockFetcher } from './block-fetcher.ts';
import type { CellColumn } from './cell-loader.ts';
import type { RowSource } from './row-source.ts';

const BLOCK_ROWS = 32;
/** Binary values can be megabytes each, and a block shows only once all of it is read. */
const BINARY_BLOCK_ROWS = 4;

/** The cell columns of a row source. `offsets` is there when its rows are not the table's own. */
export function cellColumns(currentRows: () => RowSource, fetchBlock: BlockFetcher) {
  const shared = new Map<string, { users: number; stop: AbortController; offsets: Promise<ArrayLike<number>> }>();

  /** All columns of a block share one question, so they resume in one tick and their reads merge. */
  async function offsetsOf(start: number, end: number, signal: AbortSignal): Promise<number[]> {
    const { tableOffsets, rowCount } = currentRows() as Required<RowSource>;
    const first = start - (start % BLOCK_ROWS);
    const last = Math.min(first + BLOCK_ROWS, rowCount);
    const key = `${first} ${last}`;
    const stop = new AbortController();
    const question = shared.get(key) ?? { users: 0, stop, offsets: tableOffsets(first, last, stop.signal) };
    shared.set(key, question);
    question.users++;
    const leave = () => {
      if (--question.users > 0) return;
      shared.delete(key);
      if (signal.aborted) question.stop.abort();
    };
    signal.addEventListener('abort', leave);
    try {
      return Array.from(await question.offsets).slice(start - first, end - first);
    } finally {
      signal.removeEventListener('abort', leave);
      if (!signal.aborted) leave();
    }
  }

  const offsets: CellColumn | undefined = currentRows().tableOffsets && {
    id: 'offsets',
    blockRows: BLOCK_ROWS,
    cells: async (...block) => (await offsetsOf(...block)).map((offset) => ({ kind: 'number', text: String(offset) })),
  };

  function columnFor(id: string, field: LanceField): CellColumn {
    return {
      id,
      blockRows: holdsBinary(field) ? BINARY_BLOCK_ROWS : BLOCK_ROWS,
      async cells(start, end, signal) {
        const extra = currentRows().extraColumns?.find((column) => column.field.name === field.name);
        if (extra) return (await extra.texts(start, end, signal)).map((text) => textCell(field, text));
        return fetchBlock(field.name, offsets ? await offsetsOf(start, end, signal) : { start, end }, signal);
      },
    };
  }

  return { offsets, columnFor };
}

function textCell({ type }: LanceField, text: string | null): Cell {
  if (text === null) return { kind: 'null', text: 'null' };
  return { kind: type.kind === 'string' ? 'text' : 'number', text };
}

export function holdsBinary({ type, children }: LanceField): boolean {
  return type.kind === 'binary' || children.some(holdsBinary);
}
