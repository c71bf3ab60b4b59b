// Checks the messages of an Arrow stream before apache-arrow sees them. It trusts the length of every vector in
// a header, so one damaged byte would have it build billions of objects.
import { NO_BYTES, uintAt } from '../arrow/bytes.ts';
import { concatBytes } from '../io/concat-bytes.ts';
import { checkLimit } from '../limits.ts';
import { flatBuffer } from './flat-buffer.ts';

export const CONTINUATION = 0xffffffff;
export const SCHEMA = 1;
const DICTIONARY_BATCH = 2;

/** Gives the length of the message's body. The numbers are the slots of the FlatBuffers tables. */
function checkHeader(bytes: Uint8Array): number {
  const { u32, slot, uint, follow } = flatBuffer(bytes);
  // Each element takes at least four bytes, so more than this means a false length or a cycle.
  let elementsLeft = bytes.length / 4;
  const elements = (table: number, index: number) => {
    const vector = follow(slot(table, index));
    const length = vector && u32(vector);
    elementsLeft -= length;
    if (elementsLeft < 0) throw new Error('a header claims more than it holds');
    return Array.from({ length }, (_, i) => vector + 4 + 4 * i);
  };
  const checkField = (field: number, depth: number) => {
    elements(field, 6);
    for (const child of elements(field, 5)) checkField(follow(child), checkLimit('nesting', depth + 1));
  };
  const message = u32(0);
  const [kind, header] = [bytes[slot(message, 1)], follow(slot(message, 2))];
  elements(message, 4);
  if (kind === SCHEMA) {
    elements(header, 2);
    for (const field of elements(header, 1)) checkField(follow(field), 0);
  } else {
    const batch = kind === DICTIONARY_BATCH ? follow(slot(header, 1)) : header;
    for (const index of [1, 2, 4]) elements(batch, index);
  }
  return uint(message, 3, 8);
}

// | 0xffffffff | u32 size | header | body |, up to a size of 0. Streams from before 2019 lack the first word.
const headerStart = (message: Uint8Array) => (uintAt(message, 0, 4) === CONTINUATION ? 8 : 4);

export function isSchemaMessage(message: Uint8Array): boolean {
  const { u32, uint } = flatBuffer(message.subarray(headerStart(message)));
  return uint(u32(0), 1, 1) === SCHEMA;
}

/** Yields each message's header whole, and then its body in pieces. */
export async function* checkedMessages(chunks: AsyncIterable<Uint8Array> | Uint8Array[]): AsyncGenerator<Uint8Array> {
  let held: Uint8Array = NO_BYTES;
  let bodyLeft = 0;
  for await (const chunk of chunks) {
    held = held.length > 0 ? concatBytes([held, chunk]) : chunk;
    while (held.length > 0) {
      let size = Math.min(bodyLeft, held.length);
      bodyLeft -= size;
      if (size === 0) {
        if (held.length < 8) break;
        const start = headerStart(held);
        size = start + checkLimit('metadataBytes', uintAt(held, start - 4, 4));
        if (size === start) return;
        if (size > held.length) break;
        bodyLeft = checkHeader(held.subarray(start, size));
      }
      yield held.subarray(0, size);
      held = held.subarray(size);
    }
  }
  if (bodyLeft > 0 || held.some((byte) => byte !== 0)) throw new Error('it ends in the middle of a batch');
}
