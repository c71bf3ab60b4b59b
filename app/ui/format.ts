const counts = new Intl.NumberFormat('en');
const threeDigits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];

export function formatCount(count: number | bigint): string {
  return counts.format(count);
}

/** "1 row", "2,000 rows". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** Decimal units and three digits: "1.25 MB". */
export function formatBytes(bytes: number): string {
  let unit = 0;
  while (Math.abs(bytes) / 1000 ** unit >= 999.5 && unit < BYTE_UNITS.length - 1) unit++;
  return `${threeDigits.format(bytes / 1000 ** unit)} ${BYTE_UNITS[unit]}`;
}

/** A share of 1. It never rounds a part to none or to all. */
export function formatPercent(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  if (share < 1 && share > 0.999) return '>99.9%';
  return `${Number((share * 100).toFixed(1))}%`;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 999.5) return `${threeDigits.format(Number(milliseconds.toFixed(2)))} ms`;
  if (milliseconds < 59_950) return `${threeDigits.format(milliseconds / 1000)} s`;
  const seconds = Math.round(milliseconds / 1000);
  return `${formatCount(Math.floor(seconds / 60))} min ${seconds % 60} s`;
}
