export interface ColumnLayout {
  /** Where each column starts, and last of all where the final one ends. */
  edges: number[];
  /** How many columns stay in place, and how much of the viewport they cover with the row numbers. */
  stuckCount: number;
  stuckWidth: number;
}

/** Pinned columns scroll after all once they would leave the others less than this. */
const LEAST_SCROLLING_WIDTH = 96;

export function layOut(columns: { width: number; pinned: boolean }[], gutter: number, viewport: number): ColumnLayout {
  const edges = [gutter];
  for (const { width } of columns) edges.push(edges[edges.length - 1] + width);
  let stuckCount = 0;
  while (columns[stuckCount]?.pinned && edges[stuckCount + 1] <= viewport - LEAST_SCROLLING_WIDTH) stuckCount++;
  return { edges, stuckCount, stuckWidth: edges[stuckCount] };
}

/** The positions of the columns that can be seen, in order. */
export function visibleColumns({ edges, stuckCount, stuckWidth }: ColumnLayout, left: number, viewport: number) {
  const visible: number[] = [];
  for (let at = 0; at < edges.length - 1 && edges[at] < left + viewport; at++) {
    if (at < stuckCount || edges[at + 1] > left + stuckWidth) visible.push(at);
  }
  return visible;
}

/** The nearest `scrollLeft` that shows a column, or its start if it is too wide. */
export function leftRevealing(layout: ColumnLayout, column: number, left: number, viewport: number): number {
  if (column < layout.stuckCount) return left;
  return Math.min(layout.edges[column] - layout.stuckWidth, Math.max(left, layout.edges[column + 1] - viewport));
}
