// The real content of single encodings, from bytes that the decoders have already accepted.
import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { ESCAPE, parseSymbolTable, SYMBOL_BYTES } from '../../encodings/fsst.ts';
import type { EncodingDetail } from './content.ts';
import { fragmentText, textAt } from './texts.ts';

const MAX_DICTIONARY_ITEMS = 256;
const MAX_SPELLED_SYMBOLS = 48;

export function bitWidths(of: string, values: Uint8Array, count: number, bits: number, width: number): EncodingDetail {
  const size = bits / 8;
  const needed = new Array<number>(bits + 1).fill(0);
  for (let i = 0; i < count; i++) {
    let top = size - 1;
    while (top > 0 && values[i * size + top] === 0) top--;
    needed[top * 8 + 32 - Math.clz32(values[i * size + top])]++;
  }
  return { kind: 'bitWidths', of, bits, width, needed };
}

/** A large dictionary is cut down to the items that `keys` use most. */
export function dictionaryItems(field: LanceField, items: ArrayData, keys: Iterable<number>): EncodingDetail {
  const uses = new Map<number, number>();
  if (items.length <= MAX_DICTIONARY_ITEMS) for (let key = 0; key < items.length; key++) uses.set(key, 0);
  for (const key of keys) if (key >= 0 && key < items.length) uses.set(key, (uses.get(key) ?? 0) + 1);
  const shown = [...uses].sort((a, b) => b[1] - a[1]).slice(0, MAX_DICTIONARY_ITEMS);
  return {
    kind: 'dictionary',
    count: items.length,
    items: shown.sort((a, b) => a[0] - b[0]).map(([key, uses]) => ({ key, uses, text: textAt(field, items, key) })),
  };
}

/** The symbol table with its use in some encoded strings, and how each of those is spelled. */
export function fsstSymbols(symbolTable: Uint8Array, strings: Uint8Array[]) {
  const { enabled, symbols: stored, lengths } = parseSymbolTable(symbolTable);
  const symbols = Array.from({ length: enabled ? symbolTable[0] : 0 }, (_, code) => ({
    code,
    text: fragmentText(stored.subarray(code * SYMBOL_BYTES, code * SYMBOL_BYTES + lengths[code])),
    uses: 0,
  }));
  let escapes = 0;
  const spell = (codes: Uint8Array) => {
    const pieces: string[] = [];
    for (let at = 0; at < codes.length; at++) {
      const symbol = codes[at] === ESCAPE ? undefined : symbols[codes[at]];
      if (symbol) {
        symbol.uses++;
      } else {
        escapes++;
        at++;
      }
      if (pieces.length < MAX_SPELLED_SYMBOLS) pieces.push(symbol?.text ?? fragmentText(codes.subarray(at, at + 1)));
      else pieces[MAX_SPELLED_SYMBOLS] = '…';
    }
    return pieces;
  };
  const spellings = enabled ? strings.map(spell) : [];
  const detail = { kind: 'symbols', enabled, escapes, symbols } satisfies EncodingDetail;
  return { detail, spellings };
}
