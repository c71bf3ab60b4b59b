// From bytes to text, in whichever encoding the file was saved.
import { concatBytes } from '../../io/concat-bytes.ts';
import { type Choice, quoted, type Reading } from './reading.ts';

type Decode = (bytes: Uint8Array, isLast: boolean) => string;

const WESTERN = 'windows-1252';
const CODE_PAGES = {
  [WESTERN]: 'Western',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1254': 'Turkish',
  macintosh: 'Mac Western',
  gbk: 'Chinese',
  shift_jis: 'Japanese',
  'euc-kr': 'Korean',
};
/** Other code pages show up in Windows-1252 as long runs of accents, or as signs that Western text rarely has. */
const NOT_WESTERN = /[^\0-\x7fÀ-ÏÑ-ÖØ-Üß-ïñ-öø-ü€£°µ§«»–—‘’“”„…\xa0]|[^\0-\x7f]{3}|[a-z][À-Ü]/;
const UTF8_RUN = /(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+/g;

/** One character for each byte. */
const byteText = (bytes: Uint8Array) => new TextDecoder('utf-16le').decode(Uint16Array.from(bytes));
// Some releases of Node take Windows-1252 for Latin-1 unless they stream.
const decodeAs = (label: string, bytes: Uint8Array) => new TextDecoder(label).decode(bytes, { stream: true });

function markedEncoding(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}

function mixedDecoder(): Decode {
  const utf8 = new TextDecoder();
  let held: Uint8Array = new Uint8Array();
  return (chunk, isLast) => {
    const bytes = concatBytes([held, chunk]);
    const unfinished = isLast ? '' : (/[\xc2-\xf4][\x80-\xbf]{0,2}$/.exec(byteText(bytes.subarray(-3)))?.[0] ?? '');
    const whole = bytes.subarray(0, bytes.length - unfinished.length);
    held = bytes.subarray(whole.length);
    const western = decodeAs(WESTERN, whole);
    let [text, from] = ['', 0];
    for (const { index, 0: run } of byteText(whole).matchAll(UTF8_RUN)) {
      text += western.slice(from, index) + utf8.decode(whole.subarray(index, index + run.length));
      from = index + run.length;
    }
    return text + western.slice(from);
  };
}

function decoderFor(reading: Reading, encoding: string): Decode {
  if (encoding === 'mixed') return mixedDecoder();
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    return (bytes, isLast) => decoder.decode(bytes, { stream: !isLast });
  } catch (cause) {
    throw reading.invalid(`${quoted(encoding)} is not a text encoding. Give one such as windows-1252.`, cause);
  }
}

/** Each code page, with how the first word that is not UTF-8 reads in it. */
function encodingChoices(bytes: Uint8Array): Choice[] {
  const text = byteText(bytes);
  const blanked = text.replace(UTF8_RUN, (run) => 'x'.repeat(run.length));
  const at = Math.max(0, blanked.search(/[\x80-\xff]/));
  const start = at - (/[a-z]*$/i.exec(text.slice(Math.max(0, at - 12), at))?.[0].length ?? 0);
  const word = bytes.subarray(start, at + (/^[^,;\t\r\n"]{0,16}/.exec(text.slice(at, at + 16))?.[0].length ?? 0));
  const choices = Object.entries(CODE_PAGES).flatMap(([encoding, label]): Choice[] => {
    const sample = decodeAs(encoding, word);
    return /[\ufffd\x80-\x9f]/.test(sample) ? [] : [[`${quoted(sample)} (${label})`, { encoding }]];
  });
  const mixed: Choice = ['UTF-8 with stray Western letters', { encoding: 'mixed' }];
  return blanked === text && choices.length > 0 ? choices : [mixed, ...choices];
}

/** The file's text, in pieces. Bytes that are not valid in its encoding are never replaced. */
export async function* readText(reading: Reading): AsyncGenerator<string> {
  const { options, detected } = reading;
  let decode: Decode | undefined;
  let wasAscii = true;
  for await (const bytes of reading.file.chunks()) {
    const encoding = options.encoding ?? detected.encoding ?? markedEncoding(bytes) ?? 'utf-8';
    detected.encoding = encoding;
    decode ??= decoderFor(reading, encoding);
    let text: string;
    try {
      text = decode(bytes, false);
    } catch {
      const choices = encodingChoices(bytes);
      const mayAssume = !options.encoding && encoding === 'utf-8' && wasAscii && choices[0][1].encoding === WESTERN;
      if (mayAssume && !NOT_WESTERN.test(decodeAs(WESTERN, bytes))) {
        reading.note(`The text is read as Windows-1252: ${choices[0][0]}.`, choices.slice(1));
      } else {
        const message = `The text is not valid ${encoding.toUpperCase()}. Which encoding reads correctly?`;
        reading.ask('encoding', message, choices);
      }
      detected.encoding = WESTERN;
      decode = decoderFor(reading, WESTERN);
      text = decode(bytes, false);
    }
    wasAscii &&= text.length === bytes.length;
    yield text;
  }
  try {
    yield decode?.(new Uint8Array(), true) ?? '';
  } catch (cause) {
    throw reading.invalid('The file ends in the middle of a character, so it was cut off. Copy it again.', cause);
  }
}
