// Formats 0.1 and 2.0 store Arrow's own tree of buffers, so one kind of plan and one decoder serve both.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { bitmapBytes, bothValid, getBit, setBit } from '../../arrow/bitmap.ts';
import { viewAsUints } from '../../arrow/bytes.ts';
import { fixedBitsOf, type LanceField, uintField } from '../../arrow/field.ts';
import { countRows } from '../../arrow/ranges.ts';
import { concatArrays, nullArray } from '../../arrow/select.ts';
import { sum } from '../../arrow/sum.ts';
import { decodeDictionary } from '../../encodings/dictionary.ts';
import { wordBits } from '../../encodings/encoding.ts';
import { decodeFlat } from '../../encodings/flat.ts';
import { decodeFsst } from '../../encodings/fsst.ts';
import { decodePackedStruct } from '../../encodings/packed-struct.ts';
import { corrupt } from '../../errors.ts';
import type { Spans } from './spans.ts';
import { decodeWords, type WordsPlan } from './words.ts';

/** Whoever makes a plan has checked that its kinds fit the field's type. */
export type ArrayPlan =
  | WordsPlan
  | { kind: 'nulls'; length: number }
  | { kind: 'nullable'; validity: WordsPlan; values: ArrayPlan }
  | { kind: 'bytes'; spans: Spans; content: ArrayPlan }
  | { kind: 'list'; spans: Spans; items: ArrayPlan }
  /** A struct or a fixed-size list. */
  | { kind: 'children'; length: number; children: ArrayPlan[] }
  | { kind: 'packedStruct'; rows: WordsPlan }
  | { kind: 'fsst'; symbolTable: Uint8Array; codes: ArrayPlan }
  /** Null rows name a null item. */
  | { kind: 'dictionary'; keys: WordsPlan; items: ArrayData }
  | { kind: 'pages'; pages: ArrayPlan[] };

export const BYTE = uintField(8);

function decodeKeys(field: LanceField, plan: WordsPlan, items: ArrayData): ArrayData {
  const length = countRows(plan.ranges);
  const bits = wordBits(plan.format.bits);
  const values = decodeWords(plan);
  const data = decodeDictionary(field, { ...items, validity: undefined }, { length, values }, bits);
  if (!items.validity) return data;
  const keys = viewAsUints(values, Math.min(bits, 32));
  const stride = bits === 64 ? 2 : 1;
  const validity = new Uint8Array(bitmapBytes(length));
  let valid = 0;
  for (let row = 0; row < length; row++) {
    if (!getBit(items.validity, keys[row * stride])) continue;
    setBit(validity, row);
    valid++;
  }
  return { ...data, validity: valid < length ? validity : undefined, dictionary: data.dictionary && items };
}

export function decodeArrayPlan(field: LanceField, plan: ArrayPlan): ArrayData {
  switch (plan.kind) {
    case 'words':
      return decodeFlat(field, plan.format.bits, decodeWords(plan), countRows(plan.ranges));
    case 'nulls':
      return nullArray(field, plan.length);
    case 'nullable': {
      const data = decodeArrayPlan(field, plan.values);
      return field.type.kind === 'null'
        ? data
        : { ...data, validity: bothValid(decodeWords(plan.validity), data.validity) };
    }
    case 'bytes':
      return { ...plan.spans, values: decodeArrayPlan(BYTE, plan.content).values };
    case 'list':
      return { ...plan.spans, children: [decodeArrayPlan(field.children[0], plan.items)] };
    case 'children':
      return {
        length: plan.length,
        children: plan.children.map((child, i) => decodeArrayPlan(field.children[i], child)),
      };
    case 'packedStruct': {
      const memberBits = field.children.map((member) => fixedBitsOf(member) ?? 0);
      if (sum(memberBits) !== plan.rows.format.bits)
        throw corrupt(`the packed rows of "${field.name}" do not fit its members`);
      return decodePackedStruct(field, memberBits, decodeWords(plan.rows), countRows(plan.rows.ranges));
    }
    case 'fsst':
      return decodeFsst(plan.symbolTable, buffered(decodeArrayPlan(field, plan.codes)));
    case 'dictionary':
      return decodeKeys(field, plan.keys, plan.items);
    case 'pages':
      return concatArrays(
        field,
        plan.pages.map((page) => decodeArrayPlan(field, page)),
      );
  }
}
