/** Each has one colour, `--encoding-<name>` in tokens.css, in every picture. */
export const ENCODING_LABELS = {
  flat: 'Flat',
  variable: 'Variable',
  constant: 'Constant',
  bitpacking: 'Bitpacking',
  rle: 'RLE',
  dictionary: 'Dictionary',
  fsst: 'FSST',
  'byte-stream-split': 'Byte-stream split',
  lz4: 'LZ4',
  zstd: 'zstd',
  'packed-struct': 'Packed struct',
  levels: 'Lists and levels',
  metadata: 'Metadata',
  padding: 'Padding',
} as const;

export type EncodingColorName = keyof typeof ENCODING_LABELS;

export function encodingColor(name: EncodingColorName): string {
  return `var(--encoding-${name})`;
}

/** A canvas cannot read `var()` or `light-dark()`: this gives the colour as it is now shown. */
export function resolveColor(color: string): string {
  const probe = document.body.appendChild(document.createElement('span'));
  probe.style.color = color;
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}
