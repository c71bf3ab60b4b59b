import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { bytesOf, viewAs } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { firstIndex } from '../../arrow/ranges.ts';
import { floatFormatOf, floatOf } from '../../arrow/text/number-text.ts';

const HALF_INFINITY = 0x7c00;
const HALF_NAN = 0x7e00;
const HALF_SIGN = 0x8000;
let halves: Float32Array | undefined;

/** The value of each bit pattern of a 16-bit float. */
function halfValues(): Float32Array {
  if (!halves) {
    const field = { type: { kind: 'float', bits: 16 } } as LanceField;
    const data = { length: 2 ** 16, values: bytesOf(new Uint16Array(2 ** 16).map((_, bits) => bits)) };
    halves = new Float32Array(2 ** 16).map((_, index) => floatOf({ field, data, index }, 'float16'));
  }
  return halves;
}

/** The bits of the nearest 16-bit float, the even one in a tie. */
export function halfBits(value: number): number {
  if (Number.isNaN(value)) return HALF_NAN;
  const values = halfValues();
  const size = Math.abs(value);
  const above = firstIndex(HALF_INFINITY, (bits) => values[bits] >= size);
  const excess = above === 0 ? 0 : 2 * size - values[above - 1] - Math.min(values[above], 2 ** 16);
  const bits = above > 0 && (excess < 0 || (excess === 0 && above % 2 === 1)) ? above - 1 : above;
  return value < 0 || Object.is(value, -0) ? bits | HALF_SIGN : bits;
}

export function roundFloat(value: number, bits: number): number {
  return bits === 64 ? value : bits === 32 ? Math.fround(value) : halfValues()[halfBits(value)];
}

/** The values of a float column. Those of 16 bits, bfloat16 too, are widened. */
export function floatsOf(field: LanceField, data: ArrayData): Float32Array | Float64Array {
  const { values, length } = buffered(data);
  const format = floatFormatOf(field);
  if (format === 'float64') return viewAs(Float64Array, values).subarray(0, length);
  if (format === 'float32') return viewAs(Float32Array, values).subarray(0, length);
  const bits = viewAs(Uint16Array, values);
  const floats = new Float32Array(length);
  if (format === 'bfloat16') {
    const words = new Uint32Array(floats.buffer);
    for (let i = 0; i < length; i++) words[i] = bits[i] << 16;
  } else {
    const table = halfValues();
    for (let i = 0; i < length; i++) floats[i] = table[bits[i]];
  }
  return floats;
}
