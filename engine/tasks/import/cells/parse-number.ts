// Numbers as people write them. Each parser gives undefined for a text that it would have to change to hold.
import type { Spelling } from '../options.ts';

export interface Style extends Spelling {
  /** The type was asked for and not guessed, so 007 is 7, ($5) is -5, and a float may be rounded. */
  isChosen?: boolean;
}

const PLAIN = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,4}))?$/;
const SHORT_INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;
const SHORT_FLOAT = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const NOT_FINITE = /^([+-]?)(?:(nan)|inf|infinity|∞)$/i;
/** Codes and telephone numbers, which would lose a character as a number. */
const CODE = /^-?0\d|^\+\d+$/;
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}(?:([, '’])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(?:\.\d+)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*(?:,\d+)?$/,
};
/** Any 15 digits survive a double. */
const SAFE_DIGITS = 15;

/** The same number in the spelling of programs. */
function plainNumber(cell: string, { decimalMark, isChosen }: Style): string | undefined {
  let text = cell.trim().replace('−', '-');
  if (/[^\0-\x7f]/.test(text)) {
    text = text.replace(/[！-～]/g, (wide) => wide.normalize('NFKC')).replace(/[\xa0\u2009\u202f]/g, ' ');
  }
  if (isChosen) text = text.replace(/\s?\p{Sc}\s?/u, '').replace(/^\((.+)\)$|^(.+)-$/, '-$1$2');
  if (decimalMark && GROUPED[decimalMark].test(text)) {
    text = text.replace(decimalMark === '.' ? /[, '’]/g : /[. '’]/g, '');
  }
  if (decimalMark === ',') text = text.includes('.') ? '' : text.replace(',', '.');
  return /^[+-]?\.?\d/.test(text) && PLAIN.test(text) && (isChosen || !CODE.test(text)) ? text : undefined;
}

/** The number is `digits` divided by ten to the power of `scale`. */
export function digitsOf(cell: string, style: Style): { digits: string; scale: number } | undefined {
  const text = plainNumber(cell, style);
  if (text === undefined) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = PLAIN.exec(text) as RegExpExecArray;
  return { digits: sign + whole + fraction, scale: fraction.length - Number(exponent) };
}

/** The number times ten to the power of `scale`, if that is whole. */
export function parseScaled(cell: string, scale: number, style: Style): number | bigint | undefined {
  if (scale === 0 && SHORT_INTEGER.test(cell)) return Number(cell);
  const number = digitsOf(cell, style);
  if (!number) return undefined;
  const digits = BigInt(number.digits);
  const factor = 10n ** BigInt(Math.abs(scale - number.scale));
  if (scale >= number.scale) return digits * factor;
  return digits % factor === 0n ? digits / factor : undefined;
}

function survivesDouble(text: string, value: number): boolean {
  const digits = text.replace(/[eE].*|\D/g, '').replace(/^0+/, '');
  if (value === 0) return digits === '';
  if (digits.replace(/0+$/, '').length <= SAFE_DIGITS) return true;
  // A long id may happen to be a double, but its neighbours are not, and it would be shown with other digits.
  if (/^-?\d+$/.test(text)) return Number.isSafeInteger(value);
  const digitsAt = (places?: number) => value.toExponential(places).replace(/e.*|\D/g, '');
  return digitsAt() === digits || (digits.length <= 100 && digitsAt(digits.length - 1) === digits);
}

export function parseDouble(cell: string, style: Style): number | undefined {
  if (cell.length <= SAFE_DIGITS && style.decimalMark !== ',' && SHORT_FLOAT.test(cell)) return Number(cell);
  const text = plainNumber(cell, style);
  if (text === undefined) {
    const [, sign, nan] = NOT_FINITE.exec(cell.trim()) ?? [];
    return sign === undefined ? undefined : Number(nan ? 'NaN' : `${sign}Infinity`);
  }
  const value = Number(text);
  return Number.isFinite(value) && (style.isChosen || survivesDouble(text, value)) ? value : undefined;
}
