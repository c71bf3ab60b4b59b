// Lays out a 2.x file as container.ts reads it, and passes the bytes to a sink in order.
import * as proto from '../../../proto/generated/file.js';
import { ColumnEncoding } from '../../../proto/generated/v2_0.js';
import type { LanceField } from '../../arrow/field.ts';
import { encodeText } from '../../arrow/text/byte-text.ts';
import { putUint } from '../../encodings/encoder.ts';
import { concatBytes } from '../../io/concat-bytes.ts';
import type { FileSink } from '../../io/store.ts';
import { FOOTER_BYTES, TABLE_ENTRY_BYTES } from '../container.ts';
import { MAGIC } from '../signature.ts';
import { isOldBlob } from './blob-fields.ts';
import type { EncodedPage } from './encode-job.ts';
import type { WritableFormat } from './settings.ts';

const ALIGNMENT = 64;
/** Smaller pieces are joined, since each write has a cost of its own. */
const SMALL_WRITE = 256 * 1024;
const FOOTER_VERSIONS = { '2.0': [0, 3], '2.1': [2, 1], '2.2': [2, 2] };

/** Only format 2.0 marks a column, if it holds the positions of blobs. */
function columnEncodingOf(isBlob: boolean): EncodedPage['encoding'] {
  const value = ColumnEncoding.encode(isBlob ? { blob: { inner: { values: {} } } } : { values: {} }).finish();
  return { typeUrl: '/lance.encodings.ColumnEncoding', value };
}

function slotOf(wrapped: EncodedPage['encoding']): proto.EncodingSlot.$Properties {
  return { direct: { encoding: proto.Any.encode(wrapped).finish() } };
}

/** Calls must not overlap. */
export class FileOutput {
  /** What the sink has taken. */
  bytesWritten = 0;
  private position = 0;
  private gathered: Uint8Array[] = [];
  private readonly pages: proto.Page.$Properties[][];

  constructor(
    private readonly sink: FileSink,
    private readonly columnFields: LanceField[],
  ) {
    this.pages = columnFields.map(() => []);
  }

  /** Returns where the buffer starts. */
  async writeBuffer(bytes: Uint8Array): Promise<number> {
    await this.append(new Uint8Array(-this.position & (ALIGNMENT - 1)));
    return this.append(bytes);
  }

  async writePage(column: number, firstRow: number, { length, buffers, encoding }: EncodedPage): Promise<void> {
    const bufferOffsets: number[] = [];
    for (const buffer of buffers) bufferOffsets.push(await this.writeBuffer(buffer));
    const bufferSizes = buffers.map((buffer) => buffer.length);
    this.pages[column].push({ bufferOffsets, bufferSizes, length, priority: firstRow, encoding: slotOf(encoding) });
  }

  async finish(format: WritableFormat, descriptor: proto.FileDescriptor.$Properties): Promise<void> {
    const descriptorBytes = proto.FileDescriptor.encode(descriptor).finish();
    const descriptorStart = await this.writeBuffer(descriptorBytes);
    const metadataStart = this.position;
    const columns = this.pages.length;
    const tail = new Uint8Array((columns + 1) * TABLE_ENTRY_BYTES + FOOTER_BYTES);
    let at = 0;
    const put = (width: number, ...values: number[]) => {
      for (const value of values) {
        putUint(tail, at, width, value);
        at += width;
      }
    };
    for (const [column, pages] of this.pages.entries()) {
      const encoding = slotOf(columnEncodingOf(format === '2.0' && isOldBlob(this.columnFields[column])));
      const metadata = proto.ColumnMetadata.encode({ encoding, pages }).finish();
      put(8, await this.append(metadata), metadata.length);
    }
    put(8, descriptorStart, descriptorBytes.length);
    put(8, metadataStart, this.position, this.position + columns * TABLE_ENTRY_BYTES);
    put(4, 1, columns);
    put(2, ...FOOTER_VERSIONS[format]);
    tail.set(encodeText(MAGIC), at);
    await this.append(tail);
    await this.writeGathered();
    await this.sink.close();
  }

  private async append(bytes: Uint8Array): Promise<number> {
    const start = this.position;
    if (bytes.length >= SMALL_WRITE) await this.writeGathered();
    if (bytes.length > 0) this.gathered.push(bytes);
    this.position += bytes.length;
    if (this.position - this.bytesWritten >= SMALL_WRITE) await this.writeGathered();
    return start;
  }

  private async writeGathered(): Promise<void> {
    const { gathered } = this;
    if (gathered.length === 0) return;
    this.gathered = [];
    const bytes = gathered.length === 1 ? gathered[0] : concatBytes(gathered);
    await this.sink.write(bytes);
    this.bytesWritten += bytes.length;
  }
}
