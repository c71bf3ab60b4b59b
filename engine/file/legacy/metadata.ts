// | pages | page table | statistics? | dictionaries | manifest? | metadata | u64 position of the metadata | u16 u16 version | LANC |
// The manifest and the metadata are each a u32 length and a protobuf message.
import * as proto from '../../../proto/generated/legacy.js';
import { bytesAt, uintAt } from '../../arrow/bytes.ts';
import { corrupt } from '../../errors.ts';
import { concatBytes } from '../../io/concat-bytes.ts';
import type { FileHandle, ReadContext } from '../../io/file-handle.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import { checkLimit } from '../../limits.ts';

export const LEGACY_FOOTER_BYTES = 16;
/** An i64 position and an i64 length. */
export const PAGE_ENTRY_BYTES = 16;

/** The values of one field in one batch. A field without values of its own, such as a struct, has zeros. */
export interface LegacyPage {
  /** For strings, where their offsets are; the bytes come just before. */
  position: number;
  /** In values. A list has one more than it has rows, since it stores offsets. */
  length: number;
}

export class LegacyMetadata {
  readonly message: proto.LegacyMetadata;
  /** Each batch's first row, and then the row count. */
  readonly batchStarts: number[];
  readonly batchCount: number;

  /** `tail` is the file from `tailStart` on. It holds everything but the pages. */
  private constructor(
    readonly tail: Uint8Array,
    readonly tailStart: number,
    readonly metadataPosition: number,
  ) {
    this.message = proto.LegacyMetadata.decode(this.at(this.sectionRange(metadataPosition)).subarray(4));
    const { batchOffsets } = this.message;
    this.batchStarts = batchOffsets.length > 0 ? batchOffsets : [0];
    this.batchCount = this.batchStarts.length - 1;
    if (this.batchStarts.some((start, i) => (i === 0 ? start !== 0 : start < batchOffsets[i - 1])))
      throw corrupt('the batches of a file are out of order', { offset: metadataPosition });
  }

  static async read(file: FileHandle, guessedTail: Uint8Array, context: ReadContext): Promise<LegacyMetadata> {
    let tail = guessedTail;
    const tailFrom = async (start: number) => {
      if (start > file.size - LEGACY_FOOTER_BYTES)
        throw corrupt('the footer does not fit the file', { offset: file.size - LEGACY_FOOTER_BYTES });
      const length = checkLimit('metadataBytes', file.size - start);
      if (length > tail.length) tail = concatBytes([await file.read(start, file.size - tail.length, context), tail]);
      return tail.slice(tail.length - length);
    };
    const position = uintAt(tail, tail.length - LEGACY_FOOTER_BYTES, 8);
    const { pageTablePosition, manifestPosition } = new LegacyMetadata(await tailFrom(position), position, position)
      .message;
    const start = Math.min(position, pageTablePosition, manifestPosition || position);
    return new LegacyMetadata(await tailFrom(start), start, position);
  }

  /** Where a length-prefixed message lies, its prefix included. */
  sectionRange(start: number): ByteRange {
    return { start, end: start + 4 + uintAt(this.tail, start - this.tailStart, 4) };
  }

  /** The schema that the file was written with, if it has one. */
  manifest(): proto.EmbeddedManifest | undefined {
    const { manifestPosition } = this.message;
    if (manifestPosition === 0) return undefined;
    return proto.EmbeddedManifest.decode(this.at(this.sectionRange(manifestPosition)).subarray(4));
  }

  /** A field's column is its id less the lowest id in the file. */
  page(column: number, batch: number): LegacyPage {
    return this.entry(this.message.pageTablePosition, column * this.batchCount + batch);
  }

  /** The statistics are one batch, and their columns are the ids of their own schema. */
  statisticsPage(column: number, statistics = this.message.statistics): LegacyPage | undefined {
    return statistics ? this.entry(statistics.pageTablePosition, column) : undefined;
  }

  private entry(table: number, index: number): LegacyPage {
    const start = table + index * PAGE_ENTRY_BYTES;
    const bytes = this.at({ start, end: start + PAGE_ENTRY_BYTES });
    return { position: uintAt(bytes, 0, 8), length: uintAt(bytes, 8, 8) };
  }

  private at({ start, end }: ByteRange): Uint8Array {
    return bytesAt(this.tail, start - this.tailStart, end - start);
  }
}
