// JSON text to the binary form that ../jsonb.ts reads and describes. Lance's JSON functions and indices need it.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { getBit } from '../../arrow/bitmap.ts';
import type { LanceField } from '../../arrow/field.ts';
import { GrowingBuffer } from '../../arrow/growing-buffer.ts';
import { decodeText, encodeText } from '../../arrow/text/byte-text.ts';
import { LanceError } from '../../errors.ts';
import { concatBytes } from '../../io/concat-bytes.ts';
import { CONTAINER, ENTRY, MAX_DEPTH, NUMBER } from '../jsonb.ts';
import { EXTENSION_NAME } from '../logical-type.ts';

/** Of valid JSON, in which commas and colons can be skipped. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}]+/g;
const MAX_ENTRY_BYTES = 2 ** 28 - 1;
const LITERALS = new Map([
  ['null', ENTRY.null],
  ['true', ENTRY.true],
  ['false', ENTRY.false],
]);

interface Entry {
  kind: number;
  content: Uint8Array;
}

/** Whole numbers keep all their 64 bits, which is why the text is not left to `JSON.parse`. */
function numberBytes(token: string): Uint8Array {
  const whole = /^-?\d{1,20}$/.test(token) ? BigInt(token) : undefined;
  if (whole === 0n) return Uint8Array.of(NUMBER.zero);
  const view = new DataView(new ArrayBuffer(8));
  if (whole !== undefined) {
    const narrow = whole < 0n ? BigInt.asIntN : BigInt.asUintN;
    const width = [1, 2, 4, 8].find((bytes) => narrow(bytes * 8, whole) === whole);
    view.setBigUint64(0, whole);
    if (width) return Uint8Array.of(whole < 0n ? NUMBER.int : NUMBER.uint, ...new Uint8Array(view.buffer, 8 - width));
  }
  if (!Number.isFinite(Number(token))) throw new RangeError(`${token} is too large a number`);
  view.setFloat64(0, Number(token));
  return Uint8Array.of(NUMBER.float, ...new Uint8Array(view.buffer));
}

function container(kind: number, count: number, entries: Entry[]): Entry {
  const head = new DataView(new ArrayBuffer(4 + entries.length * 4));
  head.setUint32(0, (kind << 29) | count);
  for (const [i, entry] of entries.entries()) {
    if (entry.content.length > MAX_ENTRY_BYTES) throw new RangeError('a part of it is over 256 MiB');
    head.setUint32(4 + i * 4, (entry.kind << 28) | entry.content.length);
  }
  const content = concatBytes([new Uint8Array(head.buffer), ...entries.map((entry) => entry.content)]);
  return { kind: ENTRY.container, content };
}

function byBytes({ content: a }: Entry, { content: b }: Entry): number {
  const differs = a.findIndex((byte, i) => byte !== b[i]);
  return differs < 0 || differs === b.length ? a.length - b.length : a[differs] - b[differs];
}

/** Takes one value from the end of `tokens`, which are in reverse. */
function takeValue(tokens: string[], depth: number): Entry {
  if (depth > MAX_DEPTH) throw new RangeError(`it nests over ${MAX_DEPTH} deep`);
  const token = tokens.pop() ?? 'null';
  const literal = LITERALS.get(token);
  if (literal !== undefined) return { kind: literal, content: new Uint8Array(0) };
  if (token[0] === '"') return { kind: ENTRY.string, content: encodeText(JSON.parse(token)) };
  if (token !== '[' && token !== '{') return { kind: ENTRY.number, content: numberBytes(token) };
  const items: Entry[] = [];
  while (tokens.at(-1) !== ']' && tokens.at(-1) !== '}') items.push(takeValue(tokens, depth + 1));
  tokens.pop();
  if (token === '[') return container(CONTAINER.array, items.length, items);
  // Keys are sorted, and of two equal ones the later wins.
  const members = Array.from({ length: items.length / 2 }, (_, i) => [items[i * 2], items[i * 2 + 1]])
    .sort(([a], [b]) => byBytes(a, b))
    .filter(([key], i, sorted) => i + 1 === sorted.length || byBytes(key, sorted[i + 1][0]) !== 0);
  return container(
    CONTAINER.object,
    members.length,
    [0, 1].flatMap((side) => members.map((member) => member[side])),
  );
}

/** Empty text, as under a null struct, counts as null. */
function encodeValue(json: string, name: string): Uint8Array {
  try {
    if (json !== '') JSON.parse(json);
    const value = takeValue(json.match(TOKEN)?.reverse() ?? [], 0);
    return (value.kind === ENTRY.container ? value : container(CONTAINER.scalar, 0, [value])).content;
  } catch (cause) {
    const problem = `"${name}" is a JSON column, but one of its values cannot be stored (${(cause as Error).message}).`;
    throw new LanceError('invalid-input', `${problem} Correct the value, or write the column as plain text.`, {
      cause,
    });
  }
}

/** A field with its JSON text in stored form: where `declared` has JSON or, without that, where it is marked as such. */
export function withStoredJson(given: LanceField, declared?: LanceField): LanceField {
  const isJson = declared ? declared.logicalType === 'json' : given.metadata[EXTENSION_NAME] === 'arrow.json';
  if (isJson && given.type.kind === 'string') {
    const metadata = { ...given.metadata, [EXTENSION_NAME]: 'lance.json' };
    return { ...given, type: { kind: 'binary', large: true }, logicalType: 'json', metadata };
  }
  return { ...given, children: given.children.map((child, i) => withStoredJson(child, declared?.children[i])) };
}

/** The data of `given`, for the field `stored`. */
export function storeJson(given: LanceField, stored: LanceField, data: ArrayData): ArrayData {
  if (stored.logicalType !== 'json' || given.type.kind !== 'string') {
    const children = data.children?.map((child, i) =>
      stored.children[i] ? storeJson(given.children[i], stored.children[i], child) : child,
    );
    return children ? { ...data, children } : data;
  }
  const { length, validity, offsets: from, values } = buffered(data);
  const output = new GrowingBuffer(values.length);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    offsets[row + 1] = offsets[row];
    if (validity && !getBit(validity, row)) continue;
    const bytes = encodeValue(decodeText(values.subarray(from[row], from[row + 1])), given.name);
    output.reserve(offsets[row] + bytes.length).set(bytes, offsets[row]);
    offsets[row + 1] += bytes.length;
  }
  return { length, validity, offsets, values: output.finish(offsets[length]) };
}
