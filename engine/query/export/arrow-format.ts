import { RecordBatchFileWriter } from 'apache-arrow';
import { bytesOf } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { toArrowSchema, toRecordBatch } from '../../arrow/to-arrow.ts';
import type { BatchEncoder } from './write-file.ts';

/** Hands over what it has written, where the library's own sink would keep the whole file. */
class DrainedWriter extends RecordBatchFileWriter {
  readonly written: Uint8Array[] = [];

  protected override _write(chunk: unknown) {
    const bytes = bytesOf(chunk as ArrayBufferView);
    this.written.push(bytes);
    this._position += bytes.length;
    return this;
  }
}

export function arrowEncoder(fields: LanceField[], metadata: Record<string, string>): BatchEncoder {
  const schema = toArrowSchema(fields, metadata);
  const writer = new DrainedWriter();
  writer.reset(undefined, schema);
  return {
    head: writer.written.splice(0),
    encode({ columns, length }) {
      writer.write(toRecordBatch(schema, fields, columns, length));
      return writer.written.splice(0);
    },
    finish: () => writer.finish().written,
  };
}
