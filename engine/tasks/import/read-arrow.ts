// Arrow IPC, as a file or a stream, batch by batch.
import { columnsFromArrow, metadataFromArrow } from '../../arrow/from-arrow.ts';
import { fieldFromArrow } from '../../arrow/from-arrow-type.ts';
import { openIpc } from '../../encodings/arrow-ipc.ts';
import type { FileBatch, FileTable, Reading } from './reading.ts';

export async function readArrow({ file }: Reading): Promise<FileTable> {
  const reader = await openIpc(file);
  const { schema } = reader;
  if (!schema) throw new Error('it has no schema');

  async function* batches(): AsyncGenerator<FileBatch> {
    for await (const batch of reader)
      if (batch.numRows > 0) yield { columns: columnsFromArrow(batch), length: batch.numRows };
  }
  return {
    fields: schema.fields.map((field) => fieldFromArrow(field)),
    metadata: metadataFromArrow(schema),
    batches: batches(),
  };
}
