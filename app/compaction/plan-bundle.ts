// Where there are too many tasks to draw each, neighbours are drawn as one bundle.
import type { DrawnPlan, DrawnTable } from '../../workers/compaction/drawn-plan.ts';
import type { PlanLayout } from './plan-layout.ts';

const BUNDLE_WIDTH = 84;
/** Stretches that are narrower on average are bundled. Otherwise only slivers are. */
const [MEAN_STRETCH_WIDTH, SLIVER_WIDTH] = [7, 3];

export interface Stretch {
  first: number;
  end: number;
  isBundle: boolean;
}

/** Cuts the fragments in sight into tasks, neighbours that are left for one reason, and bundles of those. */
export function stretchesOf({ taskOf, reasonOf }: DrawnPlan, layout: PlanLayout, width: number): Stretch[] {
  const starts = [layout.first];
  for (let i = layout.first + 1; i < layout.end; i++)
    if (taskOf[i] !== taskOf[i - 1] || (taskOf[i] < 0 && reasonOf[i] !== reasonOf[i - 1])) starts.push(i);
  const count = starts.push(layout.end) - 1;
  const least = count * MEAN_STRETCH_WIDTH > width ? width / Math.ceil(width / BUNDLE_WIDTH) : SLIVER_WIDTH;
  const widthOf = (from: number, to: number) => layout.edges[starts[to]] - layout.edges[starts[from]];
  const stretches: Stretch[] = [];
  for (let from = 0, to = 1; from < count; from = to++) {
    while (to < count && widthOf(from, to) < least && widthOf(to, to + 1) < least) to++;
    stretches.push({ first: starts[from], end: starts[to], isBundle: to > from + 1 });
  }
  return stretches;
}

/** What a bundle holds. Widths are as drawn. */
export function weighBundle(
  { table, plan, shares }: { table: DrawnTable; plan: DrawnPlan; shares?: Float32Array },
  layout: PlanLayout,
  { first, end }: Stretch,
) {
  const kept = { count: 0, width: 0, rows: 0, deletedRows: 0 };
  const made = { count: 0, width: 0 };
  let [tasks, refused, done] = [0, 0, 0];
  for (let i = first; i < end; i++) {
    const task = plan.taskOf[i];
    if (task < 0) {
      kept.count++;
      kept.width += layout.edges[i + 1] - layout.edges[i];
      kept.rows += table.rows[i];
      kept.deletedRows += table.deletedRows[i];
    } else if (i === first || task !== plan.taskOf[i - 1]) {
      const isRefused = plan.tasks.refusal[task] >= 0;
      tasks++;
      refused += Number(isRefused);
      done += isRefused ? 1 : (shares?.[task] ?? 1);
      made.count += plan.outputs.starts[task + 1] - plan.outputs.starts[task];
      made.width += layout.madeWidth(task);
    }
  }
  return { kept, made, tasks, isRefused: refused * 2 > tasks, share: done / Math.max(1, tasks) };
}
