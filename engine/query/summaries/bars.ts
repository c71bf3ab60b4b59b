// A histogram's bin as a label, and as a filter for exactly its rows.
import type { LanceField, LanceType } from '../../arrow/field.ts';
import { columnSql, rangeSql } from '../sql/write.ts';
import { boundsOf } from '../values/types.ts';
import type { Bin } from './histogram.ts';
import type { Measure } from './measures.ts';
import type { Bar } from './summary.ts';

interface Seen {
  /** The text of the one value, if all are the same. */
  only?: string;
  hasNegativeZero: boolean;
}

function canHold(type: LanceType, integer: bigint): boolean {
  const [least, most] = boundsOf(type);
  return integer >= least && integer <= most;
}

export function barOf(field: LanceField, { shows, scale, stored }: Measure, bin: Bin, seen: Seen): Bar {
  const { start, end, level, count } = bin;
  const isWhole = scale.lowestLevel === 0 && (shows !== 'value' || field.type.kind === 'int');
  const low = scale.text(start, level);
  if (isWhole && level === 0 && end - start === 1) {
    return { label: low, count, filter: stored && `${columnSql([field.name])} = ${low}` };
  }
  const label = seen.only ?? `${low} to ${scale.text(end, level)}`;
  if (!stored) return { label, count };
  function bound(index: number) {
    const edge = stored?.(index, level);
    // An outer edge may lie beyond the type, and Lance refuses such a literal.
    if (typeof edge === 'bigint') return canHold(field.type, edge) ? edge : undefined;
    // Lance orders -0 before 0.
    return edge === 0 && seen.hasNegativeZero ? -0 : edge;
  }
  return { label, count, filter: rangeSql([field.name], field, { low: bound(start), high: bound(end) }) };
}
