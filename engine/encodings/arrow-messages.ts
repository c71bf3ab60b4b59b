// Checks the messages of an Arrow stream before apache-arrow sees them. It trusts the length of every vector in
// a header, so one damaged byte would have it build billions of objects.
import { NO_BYTES, uintAt } from '../arrow/bytes.ts';
import { concatBytes } from '../io/concat-bytes.ts';
import { checkLimit } from '../limits.ts';

export const CONTINUATION = 0xffffffff;
export const SCHEMA = 1;
const DICTIONARY_BATCH = 2;

/** Finds positions in FlatBuffers tables; 0 stands for an absent one. */
export function flatBuffer(bytes: Uint8Array) {
  const u32 = (at: number) => uintAt(bytes, at, 4);
  const slot = (table: number, index: number) => {
    const vtable = table - (u32(table) | 0);
    const offset = 4 + 2 * index < uintAt(bytes, vtable, 2) ? uintAt(bytes, vtable + 4 + 2 * index, 2) : 0;
    return offset && table + offset;
  };
  return { u32, slot, follow: (at: number) => at && at + u32(at) };
}

/** The numbers are the slots of the FlatBuffers tables. */
function checkHeader(bytes: Uint8Array): { kind: number; bodyLength: number } {
  const { u32, slot, follow } = flatBuffer(bytes);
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
  const bodyLength = slot(message, 3);
  return { kind, bodyLength: bodyLength && uintAt(bytes, bodyLength, 8) };
}

// | 0xffffffff | u32 size | header | body |, up to a size of 0. Streams from before 2019 lack the first word.
/** `schema` is a whole message, which goes first if the stream does not start with its own. */
export async function* checkedMessages(
  chunks: AsyncIterable<Uint8Array> | Uint8Array[],
  schema?: Uint8Array,
): AsyncGenerator<Uint8Array> {
  let missing = schema && [schema];
  let held: Uint8Array = NO_BYTES;
  let bodyLeft = 0;
  stream: for await (const chunk of chunks) {
    held = held.length > 0 ? concatBytes([held, chunk]) : chunk;
    while (held.length > 0) {
      let size = Math.min(bodyLeft, held.length);
      bodyLeft -= size;
      if (size === 0) {
        if (held.length < 8) break;
        const start = uintAt(held, 0, 4) === CONTINUATION ? 8 : 4;
        size = start + checkLimit('metadataBytes', uintAt(held, start - 4, 4));
        if (size === start) {
          held = NO_BYTES;
          break stream;
        }
        if (size > held.length) break;
        const { kind, bodyLength } = checkHeader(held.subarray(start, size));
        if (missing && kind !== SCHEMA) yield* checkedMessages(missing);
        missing = undefined;
        bodyLeft = bodyLength;
      }
      yield held.subarray(0, size);
      held = held.subarray(size);
    }
  }
  if (bodyLeft > 0 || held.some((byte) => byte !== 0)) throw new Error('it ends in the middle of a batch');
  if (missing) yield* checkedMessages(missing);
}
