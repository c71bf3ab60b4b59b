import type { LanceField } from '../field.ts';
import { type Value, viewOf } from './value.ts';

type FloatFormat = 'float16' | 'bfloat16' | 'float32' | 'float64';

/** Bits of the significand, and the exponent of the smallest step. */
const NARROW_FORMATS = { float16: [11, -24], bfloat16: [8, -133], float32: [24, -149] };
const scratch = new DataView(new ArrayBuffer(8));

export function floatFormatOf({ type, logicalType, metadata }: LanceField): FloatFormat | undefined {
  if (type.kind === 'float') return `float${type.bits}`;
  if (type.kind !== 'fixedBinary' || type.bits !== 16) return undefined;
  return (metadata['ARROW:extension:name'] ?? logicalType).endsWith('bfloat16') ? 'bfloat16' : undefined;
}

export function floatOf(value: Value, format: FloatFormat): number {
  const view = viewOf(value);
  if (format === 'float64') return view.getFloat64(0, true);
  if (format === 'float32') return view.getFloat32(0, true);
  const bits = view.getUint16(0, true);
  if (format === 'bfloat16') {
    scratch.setUint32(0, bits << 16);
    return scratch.getFloat32(0);
  }
  // sign:1 exponent:5 fraction:10
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

/** The fewest digits that read back as the same value of its format. Small whole numbers keep all of theirs. */
export function floatText(number: number, format: FloatFormat): string {
  if (Object.is(number, -0)) return '-0';
  const isSmallInteger = Number.isInteger(number) && Math.abs(number) <= 2 ** 24;
  if (format === 'float64' || isSmallInteger || !Number.isFinite(number)) return String(number);
  const magnitude = Math.abs(number);
  const [significandBits, smallestStep] = NARROW_FORMATS[format];
  scratch.setFloat64(0, magnitude);
  const exponent = (scratch.getUint16(0) >> 4) - 1023;
  const stepAt = (power: number) => 2 ** Math.max(power - significandBits + 1, smallestStep);
  // Below a power of two the values lie twice as close. The midpoints are left out, as parsers differ on them.
  const low = magnitude - stepAt(magnitude === 2 ** exponent ? exponent - 1 : exponent) / 2;
  const high = magnitude + stepAt(exponent) / 2;
  for (let digits = 1; ; digits++) {
    const candidate = Number(magnitude.toPrecision(digits));
    if (candidate > low && candidate < high) return String(Math.sign(number) * candidate);
  }
}

export function decimalText(unscaled: bigint, scale: number): string {
  if (scale <= 0) return unscaled === 0n ? '0' : unscaled + '0'.repeat(-scale);
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}
