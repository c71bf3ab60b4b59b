// Arrow IPC. A file is a stream between a signature and a footer, so both are read as a stream, batch by batch.
import { RecordBatchReader } from 'apache-arrow';
import { columnsFromArrow, metadataFromArrow } from '../../arrow/from-arrow.ts';
import { fieldFromArrow } from '../../arrow/from-arrow-type.ts';
import { loadArrowCodecs } from '../../encodings/arrow-codecs.ts';
import { leadingText } from '../../io/file-signature.ts';
import { checkedMessages } from './arrow-messages.ts';
import type { FileBatch, FileTable, Reading } from './reading.ts';

async function* streamOf(reading: Reading): AsyncGenerator<Uint8Array> {
  let isFirst = true;
  for await (const chunk of reading.file.chunks()) {
    let start = 0;
    if (isFirst && leadingText(chunk).startsWith('ARROW1')) for (start = 8; chunk[start] === 0; ) start++;
    isFirst = false;
    yield chunk.subarray(start);
  }
}

async function checkEnding({ file }: Reading): Promise<void> {
  const isFile = leadingText(await file.read(0, Math.min(6, file.size))) === 'ARROW1';
  if (isFile && (file.size < 18 || leadingText(await file.read(file.size - 6, file.size)) !== 'ARROW1')) {
    throw new Error('its end is missing');
  }
}

export async function readArrow(reading: Reading): Promise<FileTable> {
  await Promise.all([checkEnding(reading), loadArrowCodecs()]);
  const reader = await (await RecordBatchReader.from(checkedMessages(streamOf(reading)))).open();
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
