/** Longer pauses between requests are cut out, or one would squeeze all the bars flat. */
const MAX_PAUSE_MS = 100;
const PAUSE_SHARE = 0.02;

export interface TimeAxis {
  /** From 0 to 1. */
  at(time: number): number;
  /** The time in which something was under way. */
  busy: number;
  /** Where pauses were cut out. */
  cuts: number[];
}

export function timeAxis(intervals: { start: number; end: number }[]): TimeAxis {
  const bursts: { start: number; end: number; before: number }[] = [];
  let busy = 0;
  for (const { start, end } of intervals.toSorted((a, b) => a.start - b.start)) {
    let burst = bursts.at(-1);
    if (!burst || start - burst.end > MAX_PAUSE_MS) {
      burst = { start, end: start, before: busy };
      bursts.push(burst);
    }
    busy += Math.max(0, end - burst.end);
    burst.end = Math.max(burst.end, end);
  }
  const pause = busy * PAUSE_SHARE;
  const length = busy + pause * (bursts.length - 1) || 1;
  const at = (time: number) => {
    const index = Math.max(
      0,
      bursts.findLastIndex(({ start }) => start <= time),
    );
    return (bursts[index].before + index * pause + time - bursts[index].start) / length;
  };
  return { at, busy, cuts: bursts.slice(1).map(({ start }) => at(start) - pause / 2 / length) };
}
