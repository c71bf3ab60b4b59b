// Spends a budget greedily, always on the step that gains most for each byte that it rewrites.
// A step takes one fragment, or two neighbours. It gains 1 for each join between taken neighbours,
// since that is one fragment fewer, and 1 for as many deleted rows as the average fragment has rows.

import { sumOf } from '../../arrow/sum.ts';
import { Budget, findRuns, isWorthItAlone, splitRun, toTask } from './lance-rules.ts';
import { type FragmentSummary, type PlanContext, type PlannedTask, REASONS } from './planner.ts';

interface Step {
  /** Indices into the list of candidates; `end` is exclusive. */
  start: number;
  end: number;
  worth: number;
}

/** A binary heap. Of equal steps the earliest comes first, which keeps plans repeatable and tasks together. */
class Steps {
  private readonly heap: Step[] = [];

  push(step: Step): void {
    let at = this.heap.length;
    for (; at > 0 && beats(step, this.heap[(at - 1) >> 1]); at = (at - 1) >> 1)
      this.heap[at] = this.heap[(at - 1) >> 1];
    this.heap[at] = step;
  }

  pop(): Step | undefined {
    const { heap } = this;
    const [best, last] = [heap[0], heap.pop()];
    if (!last || last === best) return last;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && beats(heap[child + 1], heap[child])) child++;
      if (!beats(heap[child], last)) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    return best;
  }
}

const beats = (a: Step, b: Step) => a.worth > b.worth || (a.worth === b.worth && a.start < b.start);

export function planBestFirst(fragments: readonly FragmentSummary[], context: PlanContext): PlannedTask[] {
  const { settings, table, explain } = context;
  const runs = findRuns(fragments, context);
  const candidates = runs.flat();
  const runOf = runs.flatMap((run, index) => run.map(() => index));
  const averageRows = Math.max(1, sumOf(table.fragments, (fragment) => fragment.physicalRows) / table.fragments.length);
  const taken = new Uint8Array(candidates.length);
  const joins = (from: number, to: number) => (runOf[from] === runOf[to] ? taken[to] : 0);
  const steps = new Steps();

  function offer(start: number, end: number): void {
    if (start < 0 || runOf[start] === undefined || runOf[start] !== runOf[end - 1]) return;
    if (taken[start] || taken[end - 1]) return;
    const group = candidates.slice(start, end);
    const fewer = group.length - 1 + joins(start, start - 1) + joins(end - 1, end);
    if (fewer === 0 && !isWorthItAlone(group[0], settings)) return;
    const gain = fewer + sumOf(group, (fragment) => fragment.deletedRows) / averageRows;
    steps.push({ start, end, worth: gain / sumOf(group, (fragment) => Math.max(1, fragment.bytes)) });
  }

  for (let i = 0; i < candidates.length; i++) {
    offer(i, i + 1);
    offer(i, i + 2);
  }
  const budget = new Budget(settings);
  for (let step = steps.pop(); step; step = steps.pop()) {
    const { start, end } = step;
    if (taken[start] || taken[end - 1] || !budget.spend(candidates.slice(start, end))) continue;
    taken.fill(1, start, end);
    // The steps beside it are now worth more. Their earlier offers come up later, and are then passed over.
    for (const width of [1, 2]) {
      offer(start - width, start);
      offer(end, end + width);
    }
  }

  const stretches: FragmentSummary[][] = [];
  candidates.forEach((fragment, i) => {
    if (!taken[i]) explain(fragment, REASONS.overBudget);
    else if (joins(i, i - 1)) stretches[stretches.length - 1].push(fragment);
    else stretches.push([fragment]);
  });
  return stretches.flatMap((stretch) => splitRun(stretch, settings.targetRowsPerFragment)).map(toTask);
}
