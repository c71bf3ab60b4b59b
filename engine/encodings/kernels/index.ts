// WebAssembly SIMD versions of the hot loops. Where a page forbids WebAssembly, the plain versions run instead.
import { bytesOf } from '../../arrow/bytes.ts';
import { KERNELS_BASE64 } from './generated/binary.js';

export type KeyTableArguments = [
  rows: number,
  table: number,
  slotBits: number,
  limit: number,
  keys: number,
  firstRows: number,
];

type SlotArguments = [rep: number, def: number, count: number, minRep: number, maxDef: number];

/** Arguments that name data are addresses in the kernels' memory; assembly/ describes each. */
interface KernelExports {
  memory: WebAssembly.Memory;
  unpack(packed: number, values: number, bits: number, width: number): void;
  pack(values: number, packed: number, bits: number, width: number): void;
  expandFsst(table: number, codes: number, offsets: number, rows: number, output: number): number;
  surveyWords(values: number, count: number, bits: number, widths: number, changes: number): void;
  collectRuns(values: number, count: number, bits: number, runValues: number, lengths: number): number;
  numberWords(values: number, bits: number, ...table: KeyTableArguments): number;
  numberStrings(text: number, offsets: number, validity: number, ...table: KeyTableArguments): number;
  compressFsst(matcher: number, text: number, offsets: number, rows: number, output: number, base: number): number;
  expandRuns(values: number, lengths: number, runs: number, bits: number, output: number, count: number): number;
  joinByteStreams(streams: number, bits: number, count: number, output: number): void;
  countAtMost(levels: number, count: number, most: number): number;
  markValidSlots(
    ...args: [...SlotArguments, maxValid: number, emptyLevel: number, slots: number, bitmap: number]
  ): number;
  listOffsets(...args: [...SlotArguments, itemMinRep: number, itemMaxDef: number, offsets: number]): number;
  maxKey(keys: number, count: number): number;
  gatherWords(words: number, keys: number, count: number, output: number): void;
  stringOffsets(itemOffsets: number, keys: number, count: number, offsets: number): number;
  gatherStrings(itemOffsets: number, content: number, keys: number, count: number, output: number): void;
  measureVectors(vectors: number, query: number, size: number, count: number, output: number): void;
}

/** How far a kernel may write past its output. */
const SLACK = 64;
/** Holds the largest chunk that Lance writes: 32,768 values of 8 bytes. */
export const SCRATCH_BYTES = 256 * 1024;
const SCRATCH_START = 1024;
const ARENA_START = SCRATCH_START + SCRATCH_BYTES + SLACK;

/** The kernels, and their memory: the scratch space of a chunk, then an arena that each call fills anew. */
export class Kernels {
  private readonly bytes: Uint8Array;
  private free = ARENA_START;

  constructor(readonly run: KernelExports) {
    this.bytes = new Uint8Array(run.memory.buffer);
  }

  /** Empties the arena, and says whether `bytes` fit in it. */
  begin(bytes: number): boolean {
    this.free = ARENA_START;
    return this.fits(bytes);
  }

  /** Whether the memory holds what is reserved and `more` bytes. Larger work is left to the plain versions. */
  fits(more = 0): boolean {
    return this.free + more + 16 * SLACK <= this.bytes.length;
  }

  reserve(length: number): number {
    const address = this.free;
    this.free += Math.ceil(length / 16) * 16 + SLACK;
    return address;
  }

  /** Copies data into the arena and returns its address. */
  put(data: ArrayBufferView): number {
    const address = this.reserve(data.byteLength);
    this.bytes.set(data instanceof Uint8Array ? data : bytesOf(data), address);
    return address;
  }

  view(address: number, length: number): Uint8Array {
    return this.bytes.subarray(address, address + length);
  }

  copyOut(address: number, length: number): Uint8Array {
    return this.bytes.slice(address, address + length);
  }

  scratch(length: number): Uint8Array {
    return this.view(SCRATCH_START, length);
  }

  /** Whether a kernel can write straight into these bytes, at their `byteOffset`. */
  holds(bytes: Uint8Array): boolean {
    return bytes.buffer === this.bytes.buffer;
  }
}

function instantiate(): Kernels | undefined {
  try {
    const binary = Uint8Array.from(atob(KERNELS_BASE64), (character) => character.charCodeAt(0));
    return new Kernels(new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as KernelExports);
  } catch {
    return undefined;
  }
}

let active = instantiate();

/** The kernels with an empty arena of `bytes`, or undefined if the plain version has to do the work. */
export function kernelsFor(bytes: number): Kernels | undefined {
  return active?.begin(bytes) ? active : undefined;
}

/** Runs `work` on the plain versions, to compare the two. */
export function withoutKernels<T>(work: () => T): T {
  const kernels = active;
  active = undefined;
  try {
    return work();
  } finally {
    active = kernels;
  }
}
