// The `to` of an address: a row's offset, a vector in brackets, or a long vector as `f32.` and base64url.
import { bytesOf, viewAs } from '../../engine/arrow/bytes.ts';
import { invalid } from '../../engine/errors.ts';
import { parseVector } from '../../engine/query/nearest.ts';

/** Many servers refuse an address over 8 kB, which 768 numbers in digits would pass. */
const MAX_DIGITS_LENGTH = 2000;
const PACKED = 'f32.';

export function writeSimilarTo(vector: ArrayLike<number>): string {
  const digits = `[${Array.from(vector).join(',')}]`;
  if (digits.length <= MAX_DIGITS_LENGTH) return digits;
  const binary = Array.from(bytesOf(Float32Array.from(vector)), (byte) => String.fromCharCode(byte)).join('');
  return PACKED + btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export function readSimilarTo(text: string): number | Float64Array {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  if (!text.startsWith(PACKED)) return Float64Array.from(parseVector(text));
  try {
    const binary = atob(text.slice(PACKED.length).replaceAll('-', '+').replaceAll('_', '/'));
    return Float64Array.from(
      viewAs(
        Float32Array,
        Uint8Array.from(binary, (character) => character.charCodeAt(0)),
      ),
    );
  } catch {
    throw invalid('The vector in the address is damaged. Paste it again.');
  }
}
