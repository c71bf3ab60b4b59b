import type { Cell } from '../../workers/values/cell.ts';
import { sumOf } from '../ui/sum.ts';

/** What a cell's objects take beside its content. */
const CELL_OVERHEAD = 64;

/** Blocks of cells by key. Past its size in bytes, it forgets those that were used longest ago. */
export class BlockCache {
  bytes = 0;
  readonly #blocks = new Map<string, { cells: Cell[]; bytes: number }>();
  readonly #maxBytes: number;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  get(key: string): Cell[] | undefined {
    return this.#blocks.get(key)?.cells;
  }

  touch(key: string): void {
    const block = this.#blocks.get(key);
    if (block && this.#blocks.delete(key)) this.#blocks.set(key, block);
  }

  /** Blocks in `needed` stay whatever their size, or they would be fetched again without end. */
  set(key: string, cells: Cell[], needed: { has(key: string): boolean }): void {
    this.#delete(key);
    const bytes = sumOf(cells, sizeOf);
    this.#blocks.set(key, { cells, bytes });
    this.bytes += bytes;
    for (const oldest of this.#blocks.keys()) {
      if (this.bytes <= this.#maxBytes) break;
      if (!needed.has(oldest)) this.#delete(oldest);
    }
  }

  forgetErrors(): void {
    for (const [key, { cells }] of this.#blocks) if (cells.some(({ kind }) => kind === 'error')) this.#delete(key);
  }

  #delete(key: string) {
    this.bytes -= this.#blocks.get(key)?.bytes ?? 0;
    this.#blocks.delete(key);
  }
}

function sizeOf(cell: Cell): number {
  const picture = cell.kind === 'image' ? cell.thumbnail.size : cell.kind === 'vector' ? cell.points.byteLength : 0;
  return CELL_OVERHEAD + 2 * cell.text.length + picture;
}
