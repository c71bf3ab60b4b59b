import { ok } from 'node:assert';
import { getBit } from '../../engine/arrow/bitmap.ts';
import { uintAt } from '../../engine/arrow/bytes.ts';

/** Throws unless the buffers are a valid Arrow array of `length` rows, which is all that damaged values can promise. */
export function checkArray({ type, children }, data, length: number): void {
  const { validity, values, offsets } = data;
  ok(data.length === length, `${data.length} rows instead of ${length}`);
  ok(!validity || validity.length * 8 >= length, 'the validity is too short');
  if ('bits' in type) ok(values.length * 8 >= length * type.bits, 'the values are too short');
  if (['string', 'binary', 'list', 'map'].includes(type.kind)) {
    ok(offsets.length > length && offsets[0] === 0, 'the offsets are too short, or do not start at 0');
    for (let row = 0; row < length; row++) if (offsets[row] > offsets[row + 1]) ok(false, 'the offsets fall');
    if (children.length === 0) ok(offsets[length] <= values.length, 'a string ends outside its buffer');
  }
  const childRows = offsets ? offsets[length] : length * (type.size ?? 1);
  for (const [i, child] of children.entries()) checkArray(child, data.children[i], childRows);
  if (type.kind !== 'dictionary') return;
  checkArray(type.values, data.dictionary, data.dictionary.length);
  const width = type.keys.bits / 8;
  for (let row = 0; row < length; row++) {
    if (!validity || getBit(validity, row))
      ok(uintAt(values, row * width, width) < data.dictionary.length, 'a key is outside its dictionary');
  }
}
