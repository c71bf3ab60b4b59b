// Lance stores JSON in the binary form of the Rust crate `jsonb`. Every number in it is big-endian.
// | u32 container kind and count | a u32 kind and size for each entry | the entries' content |
// An object lists all its keys, then all its values. A lone scalar is a container of one entry.
import { type ArrayData, buffered } from '../arrow/array-data.ts';
import { getBit } from '../arrow/bitmap.ts';
import { bytesAt, viewAs } from '../arrow/bytes.ts';
import { GrowingBuffer } from '../arrow/growing-buffer.ts';
import { corrupt, LanceError, unsupported } from '../errors.ts';
import { allocate } from '../limits.ts';

export const MAX_DEPTH = 1000;
export const CONTAINER = { scalar: 1, object: 2, array: 4 };
export const ENTRY = { null: 0, string: 1, number: 2, false: 3, true: 4, container: 5 };
export const NUMBER = {
  zero: 0x00,
  nan: 0x10,
  infinity: 0x20,
  minusInfinity: 0x30,
  int: 0x40,
  uint: 0x50,
  float: 0x60,
};
const SHORT_ESCAPES: Record<number, string> = { 8: 'b', 9: 't', 10: 'n', 12: 'f', 13: 'r', 34: '"', 92: '\\' };

function wordAt(bytes: Uint8Array, at: number): number {
  if (at + 4 > bytes.length) throw corrupt('a JSON value is cut short');
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

/** As Lance prints a float: always with a point or an exponent, the latter from 1e16 up and below 1e-5. */
function floatText(value: number): string {
  if (!Number.isFinite(value)) return 'null';
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (Math.abs(value) >= 1e16 || Math.abs(value) < 1e-5) return value.toExponential();
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

function numberText(bytes: Uint8Array): string {
  const [tag] = bytesAt(bytes, 0, 1);
  const width = bytes.length - 1;
  if (tag === NUMBER.zero) return '0';
  if (tag === NUMBER.nan || tag === NUMBER.infinity || tag === NUMBER.minusInfinity) return 'null';
  if (tag === NUMBER.float && width === 8)
    return floatText(new DataView(bytes.buffer, bytes.byteOffset + 1, 8).getFloat64(0));
  if ((tag !== NUMBER.int && tag !== NUMBER.uint) || width < 1 || width > 8)
    throw unsupported(`JSON numbers of kind ${tag}`);
  const value = bytes.subarray(1).reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return String(tag === NUMBER.int ? BigInt.asIntN(width * 8, value) : value);
}

class JsonWriter {
  size = 0;

  constructor(readonly output: GrowingBuffer) {}

  container(bytes: Uint8Array, depth: number): void {
    if (depth > MAX_DEPTH)
      throw new LanceError('limit', `A JSON value nests over ${MAX_DEPTH} deep. Leave its column out.`);
    const header = wordAt(bytes, 0);
    const kind = header >>> 29;
    if (!Object.values(CONTAINER).includes(kind)) throw corrupt('a JSON value has no known kind');
    const count = kind === CONTAINER.scalar ? 1 : header & 0x1fffffff;
    const keys = kind === CONTAINER.object ? count : 0;
    let keyAt = bytesAt(bytes, 0, 4 + (keys + count) * 4).length;
    let valueAt = keyAt;
    for (let i = 0; i < keys; i++) valueAt += wordAt(bytes, 4 + i * 4) & 0x0fffffff;
    if (kind !== CONTAINER.scalar) this.ascii(kind === CONTAINER.object ? '{' : '[');
    for (let i = 0; i < count; i++) {
      if (i > 0) this.ascii(',');
      if (keys > 0) {
        const key = bytesAt(bytes, keyAt, wordAt(bytes, 4 + i * 4) & 0x0fffffff);
        keyAt += key.length;
        this.string(key);
        this.ascii(':');
      }
      const entry = wordAt(bytes, 4 + (keys + i) * 4);
      const content = bytesAt(bytes, valueAt, entry & 0x0fffffff);
      valueAt += content.length;
      this.entry((entry >>> 28) & 7, content, depth);
    }
    if (kind !== CONTAINER.scalar) this.ascii(kind === CONTAINER.object ? '}' : ']');
  }

  private entry(kind: number, content: Uint8Array, depth: number): void {
    if (kind === ENTRY.container) this.container(content, depth + 1);
    else if (kind === ENTRY.string) this.string(content);
    else if (kind === ENTRY.number) this.ascii(numberText(content));
    else if (kind === ENTRY.null) this.ascii('null');
    else if (kind === ENTRY.true || kind === ENTRY.false) this.ascii(String(kind === ENTRY.true));
    else throw unsupported('JSON values of an extended type');
  }

  private string(bytes: Uint8Array): void {
    this.ascii('"');
    let plainStart = 0;
    for (let i = 0; i <= bytes.length; i++) {
      const byte = bytes[i];
      if (byte >= 32 && byte !== 34 && byte !== 92) continue;
      this.output.reserve(this.size + i - plainStart).set(bytes.subarray(plainStart, i), this.size);
      this.size += i - plainStart;
      plainStart = i + 1;
      this.ascii(i === bytes.length ? '"' : `\\${SHORT_ESCAPES[byte] ?? `u${byte.toString(16).padStart(4, '0')}`}`);
    }
  }

  private ascii(text: string): void {
    const target = this.output.reserve(this.size + text.length);
    for (let i = 0; i < text.length; i++) target[this.size++] = text.charCodeAt(i);
  }
}

/** The text of each value, as pylance gives it. */
export function jsonbToText(data: ArrayData): ArrayData {
  const { length, validity, offsets: from, values } = buffered(data);
  const writer = new JsonWriter(new GrowingBuffer(values.length));
  const offsets = viewAs(Int32Array, allocate((length + 1) * 4));
  for (let row = 0; row < length; row++) {
    const isValid = !validity || getBit(validity, row);
    if (isValid && from[row] < from[row + 1]) writer.container(values.subarray(from[row], from[row + 1]), 0);
    offsets[row + 1] = writer.size;
  }
  return { length, validity, offsets, values: writer.output.finish(writer.size) };
}
