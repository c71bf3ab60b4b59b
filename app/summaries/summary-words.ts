import type { Bar, Summary } from '../../engine/query/summaries/summary.ts';
import { formatBytes, formatCount, formatPercent, plural } from '../ui/format.ts';
import { shortCount } from '../ui/short-count.ts';

/** The share of a bar, marked where it is only a sample's. */
export function shareText({ count }: Pick<Bar, 'count'>, { rows, exact }: Summary): string {
  const percent = formatPercent(count / rows);
  return exact || /^[<>]/.test(percent) ? percent : `≈${percent}`;
}

export function basisText({ rows, exact }: Summary): string {
  return exact ? `All ${plural(rows, 'row')}` : `A sample of ${plural(rows, 'row')}`;
}

/** A number or a time, cut to what fits under a small chart. */
function shortValue(text: string, other: string): string {
  const [day, time] = text.split(' ');
  if (time && day.includes('-', 1)) return other.startsWith(day) ? time.slice(0, 5) : day;
  const number = Number(text);
  if (Number.isNaN(number)) return text.replace(/\.\d+$/, '');
  if (text.length <= 5) return text;
  const size = Math.abs(number);
  if (size >= 1e15 || size < 1e-3) return number.toExponential(0);
  return size >= 1e4 ? shortCount(number) : String(Number(number.toPrecision(size >= 1000 ? 4 : 3)));
}

/** The words under the left and the right end of a column's chart. */
export function captionOf(summary: Summary): [string, string] {
  const { shows, bars, min = '', max = '', distinct = 0, exact, untracked, rows, nulls } = summary;
  const span = (low: string, high: string) => (low === high ? low : `${low}–${high}`);
  switch (shows) {
    case 'top':
      return [`${formatCount(distinct)}${exact && !untracked ? '' : '+'} ${distinct === 1 ? 'value' : 'values'}`, ''];
    case 'value':
      return [shortValue(min, max), min === max ? '' : shortValue(max, min)];
    case 'bytes':
      return [
        Number(max) < 1000 ? `${span(min, max)} bytes` : span(formatBytes(Number(min)), formatBytes(Number(max))),
        '',
      ];
    case 'items':
      return [`${span(min, max)} items`, ''];
    case 'norm':
      return [`norm ${span(shortValue(min, max), shortValue(max, min))}`, ''];
    default:
      return [rows === 0 ? 'not sampled' : nulls.count === 0 && bars.length === 0 ? 'no nulls' : '', ''];
  }
}
