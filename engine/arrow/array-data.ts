/**
 * The Arrow buffers of one array as plain data, read with the help of its `LanceField`.
 * It always starts at row 0 of its buffers, which may be views on larger ones and are aligned for their type.
 */
export interface ArrayData {
  length: number;
  /** One bit per row, lowest first, set where valid. Absent when every row is valid, and for the null type. */
  validity?: Uint8Array;
  /** Fixed-width values (bits for booleans), the bytes of strings, or dictionary keys. */
  values?: Uint8Array;
  /** `length + 1` offsets from 0 for strings, lists and maps. Large types use 32 bits here too. */
  offsets?: Int32Array;
  /** One for each of the field's children. */
  children?: ArrayData[];
  dictionary?: ArrayData;
}

/** Rows from `start` up to `end`. Lists of them are ordered and do not overlap. */
export interface RowRange {
  start: number;
  end: number;
}

/** Every buffer of an array, those of its children and dictionary included. */
export function buffersOf({ validity, values, offsets, children = [], dictionary }: ArrayData): ArrayBufferView[] {
  const nested = dictionary ? [...children, dictionary] : children;
  return [...[validity, values, offsets].filter((buffer) => buffer !== undefined), ...nested.flatMap(buffersOf)];
}

export function byteLengthOf(data: ArrayData): number {
  return buffersOf(data).reduce((bytes, buffer) => bytes + buffer.byteLength, 0);
}

/** For code that knows from the field which buffers an array has. */
export function buffered(data: ArrayData): Required<Omit<ArrayData, 'validity'>> & Pick<ArrayData, 'validity'> {
  return data as Required<ArrayData>;
}
