import { getBit, setBit } from '../arrow/bitmap.ts';
import { firstIndex } from '../arrow/ranges.ts';
import { LanceError } from '../errors.ts';

const BLOCK_ROWS = 2 ** 16;
/** A list of more rows than this is larger than a bit for each row. */
const MAX_LISTED = BLOCK_ROWS / 16;
const BLOCK_OVERHEAD = 200;
const MAX_BYTES = 128 * 2 ** 20;

/** The matches among `BLOCK_ROWS` rows. Without `rows` and `bits`, they are one run from `first`. */
interface Block {
  base: number;
  /** The matches in earlier blocks. */
  before: number;
  count: number;
  first: number;
  rows?: Uint16Array;
  bits?: Uint8Array;
}

function pack(rows: Uint16Array): Pick<Block, 'rows' | 'bits'> {
  if (rows[rows.length - 1] - rows[0] === rows.length - 1) return {};
  if (rows.length <= MAX_LISTED) return { rows: rows.slice() };
  const bits = new Uint8Array(BLOCK_ROWS / 8);
  for (let i = 0; i < rows.length; i++) setBit(bits, rows[i]);
  return { bits };
}

/** Rising row offsets, at no more than about a bit for each row of the table. */
export class MatchSet {
  size = 0;
  bytes = 0;
  private readonly blocks: Block[] = [];
  /** The last block's rows, while more may be added to it. */
  private readonly filling = new Uint16Array(BLOCK_ROWS);
  private unpacked?: { block: Block; rows: Uint16Array };

  constructor(private readonly maxBytes = MAX_BYTES) {}

  /** They must rise, and follow all earlier ones. */
  add(offsets: ArrayLike<number>): void {
    let block = this.blocks.at(-1);
    for (let i = 0; i < offsets.length; i++) {
      if (!block || offsets[i] >= block.base + BLOCK_ROWS) block = this.startBlock(offsets[i]);
      this.filling[block.count++] = offsets[i] - block.base;
      this.size++;
    }
  }

  /** The offset of match number `index`, from 0. */
  at(index: number): number | undefined {
    return this.slice(index, index + 1)[0];
  }

  slice(start = 0, end = this.size): Float64Array {
    const { blocks } = this;
    const offsets = new Float64Array(start < 0 ? 0 : Math.max(0, Math.min(end, this.size) - start));
    for (let b = firstIndex(blocks.length, (i) => blocks[i].before > start) - 1, at = 0; at < offsets.length; b++) {
      const { base, before } = blocks[b];
      const rows = this.rowsOf(blocks[b]);
      for (let i = start + at - before; i < rows.length && at < offsets.length; i++) offsets[at++] = base + rows[i];
    }
    return offsets;
  }

  /** How many matches lie before a row. */
  rank(offset: number): number {
    const block = this.blocks[firstIndex(this.blocks.length, (i) => this.blocks[i].base > offset) - 1];
    if (!block) return 0;
    const rows = this.rowsOf(block);
    return block.before + firstIndex(rows.length, (i) => block.base + rows[i] >= offset);
  }

  has(offset: number): boolean {
    return this.at(this.rank(offset)) === offset;
  }

  private startBlock(offset: number): Block {
    const last = this.blocks.at(-1);
    if (last) Object.assign(last, pack(this.filling.subarray(0, last.count)));
    this.bytes += BLOCK_OVERHEAD + (last?.rows?.byteLength ?? last?.bits?.byteLength ?? 0);
    const first = offset % BLOCK_ROWS;
    const block = { base: offset - first, before: this.size, count: 0, first };
    this.blocks.push(block);
    if (this.bytes <= this.maxBytes) return block;
    throw new LanceError(
      'limit',
      `More than ${this.size.toLocaleString('en')} scattered rows match. Narrow the filter.`,
    );
  }

  private rowsOf(block: Block): Uint16Array {
    const { rows, bits, count, first } = block;
    if (block === this.blocks.at(-1)) return this.filling.subarray(0, count);
    if (rows) return rows;
    if (this.unpacked?.block !== block) {
      const listed = new Uint16Array(count);
      for (let row = first, at = 0; at < count; row++) if (!bits || getBit(bits, row)) listed[at++] = row;
      this.unpacked = { block, rows: listed };
    }
    return this.unpacked.rows;
  }
}
