import { toPlainError } from '../../workers/error-transfer.ts';
import type { Cell } from '../../workers/values/cell.ts';
import { BlockCache } from './block-cache.ts';

/** Where one column's cells come from. */
export interface CellColumn {
  id: string;
  /** Rows are fetched, cached and cancelled in aligned blocks of this many. */
  blockRows: number;
  cells(start: number, end: number, signal: AbortSignal): Promise<Cell[]>;
}

export interface Viewport {
  columns: CellColumn[];
  start: number;
  end: number;
  rowCount: number;
  direction: -1 | 0 | 1;
}

interface BlockPlace {
  column: CellColumn;
  start: number;
  end: number;
}

const MAX_CACHE_BYTES = 24 * 2 ** 20;

/** Keeps the cells of a viewport coming: each column at its own pace, and nothing that has scrolled away. */
export class CellLoader {
  readonly cache: BlockCache;
  readonly #onBlock: (column: CellColumn, cells: Cell[]) => void;
  readonly #running = new Map<string, AbortController>();
  #viewport?: Viewport;
  #wanted = new Map<string, BlockPlace>();

  constructor(onBlock: (column: CellColumn, cells: Cell[]) => void, maxBytes = MAX_CACHE_BYTES) {
    this.#onBlock = onBlock;
    this.cache = new BlockCache(maxBytes);
  }

  get isIdle(): boolean {
    return this.#running.size === 0;
  }

  cellAt(column: CellColumn, row: number): Cell | undefined {
    const inBlock = row % column.blockRows;
    return this.cache.get(keyOf(column, row - inBlock))?.[inBlock];
  }

  /** Undefined cancels everything. */
  show(viewport: Viewport | undefined): void {
    this.#viewport = viewport;
    this.#wanted = new Map(viewport?.columns.flatMap((column) => this.#blocksWanted(column, viewport)));
    for (const [key, controller] of this.#running) {
      if (this.#wanted.has(key)) continue;
      this.#running.delete(key);
      controller.abort();
    }
    for (const [key, block] of this.#wanted) this.#need(key, block);
  }

  retry(): void {
    this.cache.forgetErrors();
    this.show(this.#viewport);
  }

  #blocksWanted(column: CellColumn, { start, end, rowCount, direction }: Viewport): [string, BlockPlace][] {
    const visible = blocksOf(column, start, end, rowCount);
    const ahead = blocksOf(column, start + direction * (end - start), end + direction * (end - start), rowCount);
    // The engine serves low rows first, so reading ahead waits until it cannot delay what is on screen.
    const isShown = visible.every(([key, block]) => this.#has(key, block));
    return [...visible, ...ahead.filter(([key]) => isShown || this.#running.has(key))];
  }

  #has(key: string, { start, end }: BlockPlace): boolean {
    return (this.cache.get(key)?.length ?? 0) >= end - start;
  }

  #need(key: string, block: BlockPlace) {
    this.cache.touch(key);
    if (!this.#has(key, block) && !this.#running.has(key)) void this.#fetch(key, block);
  }

  async #fetch(key: string, { column, start, end }: BlockPlace) {
    const controller = new AbortController();
    this.#running.set(key, controller);
    let cells: Cell[];
    try {
      cells = await column.cells(start, end, controller.signal);
      if (cells.length < end - start) throw new Error('Some rows are missing from the answer. Reload the page.');
    } catch (thrown) {
      const error = toPlainError(thrown);
      cells = Array.from({ length: end - start }, () => ({ kind: 'error', text: error.message, error }));
    }
    if (controller.signal.aborted) return;
    this.#running.delete(key);
    this.cache.set(key, cells, this.#wanted);
    this.#onBlock(column, cells);
    for (const [nextKey, next] of this.#viewport ? this.#blocksWanted(column, this.#viewport) : []) {
      this.#wanted.set(nextKey, next);
      this.#need(nextKey, next);
    }
  }
}

const keyOf = (column: CellColumn, start: number) => `${start} ${column.id}`;

function blocksOf(column: CellColumn, from: number, to: number, rowCount: number): [string, BlockPlace][] {
  const blocks: [string, BlockPlace][] = [];
  const size = column.blockRows;
  for (let start = Math.max(0, Math.floor(from / size) * size); start < Math.min(to, rowCount); start += size) {
    blocks.push([keyOf(column, start), { column, start, end: Math.min(start + size, rowCount) }]);
  }
  return blocks;
}
