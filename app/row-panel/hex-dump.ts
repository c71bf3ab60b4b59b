const BYTES_PER_LINE = 8;

/** Lines of offset, hex and ASCII for bytes that begin at `start` in a value of `total` bytes. */
export function hexDump(bytes: Uint8Array, start: number, total: number): string {
  const offsetDigits = Math.max(4, total.toString(16).length);
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; at += BYTES_PER_LINE) {
    const line = [...bytes.subarray(at, at + BYTES_PER_LINE)];
    const hex = line.map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
    const ascii = line.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '·')).join('');
    lines.push(`${(start + at).toString(16).padStart(offsetDigits, '0')}  ${hex.padEnd(3 * BYTES_PER_LINE)} ${ascii}`);
  }
  return lines.join('\n');
}
