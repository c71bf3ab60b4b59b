import type { ByteRange } from '../../../engine/io/merge-reads.ts';
import type { HexSpan } from '../pictures/hex-view.tsx';

type Field = [label: string, bytes: number, family: HexSpan['family']];

const ENDING: Field[] = [
  ['format version', 4, 'constant'],
  ['signature', 4, 'variable'],
];
const CONTAINER: Field[] = [
  ['where column metadata starts', 8, 'metadata'],
  ['where the two offset tables start', 16, 'flat'],
  ['global buffer and column counts', 8, 'bitpacking'],
  ...ENDING,
];
const LEGACY: Field[] = [['where the file metadata starts', 8, 'metadata'], ...ENDING];

export function footerSpans({ start, end }: ByteRange): HexSpan[] {
  let position = start;
  return (end - start === 16 ? LEGACY : CONTAINER).map(([label, bytes, family]) => {
    position += bytes;
    return { label, family, start: position - bytes, end: position };
  });
}
