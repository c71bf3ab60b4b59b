// Opens Arrow IPC in either form as a checked stream, so that a file too is read batch by batch.
// A file is | "ARROW1", padded | a stream | footer | u32 size of the footer | "ARROW1" |.
import { RecordBatchReader } from 'apache-arrow';
import { bytesOf, uintAt } from '../arrow/bytes.ts';
import { concatBytes } from '../io/concat-bytes.ts';
import { leadingText } from '../io/file-signature.ts';
import { checkLimit } from '../limits.ts';
import { loadArrowCodecs } from './arrow-codecs.ts';
import { CONTINUATION, checkedMessages, isSchemaMessage, SCHEMA } from './arrow-messages.ts';
import { flatBuffer } from './flat-buffer.ts';

export interface IpcSource {
  size: number;
  read(start: number, end: number): Uint8Array | Promise<Uint8Array>;
  /** All of it, in order. */
  chunks(): AsyncIterable<Uint8Array> | Uint8Array[];
}

const SIGNATURE = 'ARROW1';
const [HEAD_BYTES, TAIL_BYTES] = [8, 10];
const METADATA_V5 = 4;

/** Arrow JS writes a file's schema only in its footer. Offsets there are relative, so a message can wrap it whole. */
function schemaMessage(footer: Uint8Array): Uint8Array {
  const { u32, slot, follow } = flatBuffer(footer);
  const schema = follow(slot(u32(0), 1));
  const padding = new Uint8Array(-footer.length & 7);
  // | root | vtable of three slots | table: its vtable, version and kind, header | padding |
  const vtable = [10 | (12 << 16), 4 | (6 << 16), 8];
  const message = [16, ...vtable, 12, METADATA_V5 | (SCHEMA << 16), 8 + schema, 0];
  const size = message.length * 4 + footer.length + padding.length;
  return concatBytes([bytesOf(Uint32Array.of(CONTINUATION, size, ...message)), footer, padding]);
}

/** Puts `schema` first, unless the messages start with their own. */
async function* withSchema(messages: AsyncIterable<Uint8Array>, schema: Uint8Array): AsyncGenerator<Uint8Array> {
  let isFirst = true;
  for await (const piece of messages) {
    if (isFirst && !isSchemaMessage(piece)) yield* checkedMessages([schema]);
    isFirst = false;
    yield piece;
  }
  if (isFirst) yield* checkedMessages([schema]);
}

/** A gzipped file shows its signature only here, and its footer cannot be reached. */
async function* streamOf(source: IpcSource, end = Number.POSITIVE_INFINITY): AsyncGenerator<Uint8Array> {
  let position = 0;
  for await (const chunk of source.chunks()) {
    let start = 0;
    if (position === 0 && leadingText(chunk).startsWith(SIGNATURE))
      for (start = HEAD_BYTES; chunk[start] === 0; ) start++;
    yield chunk.subarray(start, Math.max(0, end - position));
    position += chunk.length;
  }
}

async function messagesOf(source: IpcSource) {
  const { size } = source;
  const isSigned = async (at: number) => leadingText(await source.read(at, at + SIGNATURE.length)) === SIGNATURE;
  if (size < SIGNATURE.length || !(await isSigned(0))) return checkedMessages(streamOf(source));
  if (size < HEAD_BYTES + TAIL_BYTES || !(await isSigned(size - SIGNATURE.length)))
    throw new Error('its end is missing');
  const footerEnd = size - TAIL_BYTES;
  const footerSize = uintAt(await source.read(footerEnd, size), 0, 4);
  if (footerSize > footerEnd - HEAD_BYTES) throw new Error('its footer claims more than the file holds');
  const footer = await source.read(footerEnd - checkLimit('metadataBytes', footerSize), footerEnd);
  return withSchema(checkedMessages(streamOf(source, footerEnd - footerSize)), schemaMessage(footer));
}

/** The reader has no schema if the source is empty. */
export async function openIpc(source: IpcSource) {
  const [messages] = await Promise.all([messagesOf(source), loadArrowCodecs()]);
  return (await RecordBatchReader.from(messages)).open();
}
