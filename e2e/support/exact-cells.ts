// Spells Arrow cells straight from their buffers. apache-arrow's getters round nanoseconds and hide NaN payloads.
import { type Data, Type, type Vector } from 'apache-arrow';

const bytesOf = (view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

/** Bytes per value, or undefined where values are not a run of equally wide bytes. */
function valueWidth({ type }: Data) {
  if (type.typeId === Type.FixedSizeBinary) return type.byteWidth;
  if (type.typeId === Type.Decimal) return type.bitWidth / 8;
  const isPlain = [Type.Int, Type.Float, Type.Date, Type.Time, Type.Timestamp, Type.Duration].includes(type.typeId);
  return isPlain ? type.ArrayType.BYTES_PER_ELEMENT : undefined;
}

const BYTE_STRINGS = [Type.Utf8, Type.LargeUtf8, Type.Binary, Type.LargeBinary];
const LISTS = [Type.List, Type.LargeList, Type.Map];

/** A quick proof that `count` rows of one type are equal. False proves nothing: bytes under a null may differ. */
export function haveSameBytes(left: Data, leftStart: number, right: Data, rightStart: number, count: number): boolean {
  if (count === 0) return true;
  if (leftStart + count > left.length || rightStart + count > right.length) return false;
  if (left.nullCount > 0 || right.nullCount > 0) {
    for (let row = 0; row < count; row++) {
      if (left.getValid(leftStart + row) !== right.getValid(rightStart + row)) return false;
    }
  }
  const sameChildren = (from, to, length) =>
    left.children.every((child, index) => haveSameBytes(child, from, right.children[index], to, length));
  const sameValues = (from, to, length) =>
    slice(bytesOf(left.values), from, from + length).equals(slice(bytesOf(right.values), to, to + length));

  const { typeId, listSize = 1 } = left.type;
  if (typeId === Type.Struct || typeId === Type.FixedSizeList) {
    return sameChildren(leftStart * listSize, rightStart * listSize, count * listSize);
  }
  if (BYTE_STRINGS.includes(typeId) || LISTS.includes(typeId)) {
    const [ours, theirs] = [left.valueOffsets.subarray(leftStart), right.valueOffsets.subarray(rightStart)];
    const [from, to] = [Number(ours[0]), Number(theirs[0])];
    for (let row = 1; row <= count; row++) if (Number(ours[row]) - from !== Number(theirs[row]) - to) return false;
    return (LISTS.includes(typeId) ? sameChildren : sameValues)(from, to, Number(ours[count]) - from);
  }
  const width = valueWidth(left);
  return width !== undefined && sameValues(leftStart * width, rightStart * width, count * width);
}

function slice(bytes, start, end) {
  if (!(start <= end && end <= bytes.length)) throw new RangeError(`No bytes ${start}..${end} in ${bytes.length}`);
  return bytes.subarray(start, end);
}

/** Returns a function from a row to a text that is equal only for equal bits. Fixed widths are little-endian hex. */
export function cellSpeller(data: Data): (row: number) => string {
  if (data.type.typeId === Type.Null) return () => 'null';
  const spell = valueSpeller(data);
  return (row) => {
    if (!(row >= 0 && row < data.length)) throw new RangeError(`No row ${row} in ${data.length} of ${data.type}`);
    return data.getValid(row) ? spell(row) : 'null';
  };
}

/** Every cell of a column, spelled exactly. */
export function exactCells(vector: Vector) {
  return vector.data.flatMap((data) => spellRange(cellSpeller(data), 0, data.length));
}

function spellRange(spell, start, end) {
  if (end < start) throw new RangeError(`Offsets run backwards, from ${start} to ${end}`);
  const cells = [];
  for (let row = start; row < end; row++) cells.push(spell(row));
  return cells;
}

const spelledDictionaries = new WeakMap();

function valueSpeller(data) {
  const { type, values } = data;
  const children = data.children.map(cellSpeller);
  const offset = (row) => Number(data.valueOffsets[row]);
  switch (type.typeId) {
    case Type.Bool:
      return (row) => String(Boolean(values[(data.offset + row) >> 3] & (1 << ((data.offset + row) & 7))));
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Binary:
    case Type.LargeBinary: {
      const bytes = bytesOf(values);
      return (row) => quoted(slice(bytes, offset(row), offset(row + 1)));
    }
    case Type.Utf8View:
    case Type.BinaryView:
      return (row) => quoted(viewedBytes(data, row));
    case Type.List:
    case Type.LargeList:
    case Type.Map:
      return (row) => `[${spellRange(children[0], offset(row), offset(row + 1))}]`;
    case Type.FixedSizeList:
      return (row) => `[${spellRange(children[0], row * type.listSize, (row + 1) * type.listSize)}]`;
    case Type.Struct:
      return (row) => `{${children.map((spell) => spell(row))}}`;
    case Type.Dictionary: {
      if (!spelledDictionaries.has(data.dictionary)) {
        spelledDictionaries.set(data.dictionary, exactCells(data.dictionary));
      }
      const items = spelledDictionaries.get(data.dictionary);
      return (row) => items[Number(values[row])] ?? `key ${values[row]} outside the dictionary`;
    }
  }
  const width = valueWidth(data);
  if (width === undefined) throw new TypeError(`Cannot compare values of ${type}`);
  const bytes = bytesOf(values);
  return (row) => `0x${slice(bytes, row * width, (row + 1) * width).toString('hex')}`;
}

/** Latin-1 gives each byte its own character, where UTF-8 would merge the invalid ones. */
const quoted = (bytes) => JSON.stringify(bytes.toString('latin1'));

function viewedBytes(data, row) {
  const view = slice(bytesOf(data.values), row * 16, row * 16 + 16);
  const length = view.readInt32LE(0);
  if (length <= 12) return view.subarray(4, 4 + length);
  const start = view.readInt32LE(12);
  return slice(bytesOf(data.variadicBuffers[view.readInt32LE(8)]), start, start + length);
}
