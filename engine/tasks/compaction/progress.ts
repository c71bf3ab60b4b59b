import { notify, type WriteProgress } from '../../table/commit/write-progress.ts';

/** `totalTasks` counts the tasks that will run, and `activeTasks` those that are running. */
export interface CompactionProgress extends WriteProgress {
  finishedTasks: number;
  /** The task that this call is about. `index` is its place in the plan. */
  task?: { index: number; outputRows: number; outputBytes: number; done: boolean };
}

export class CompactionMeter {
  readonly totals = { outputRows: 0, outputBytes: 0, totalRows: 0, activeTasks: 0, finishedTasks: 0, totalTasks: 0 };
  private readonly startedAt = performance.now();

  constructor(private readonly onProgress?: (progress: CompactionProgress) => void) {}

  get elapsedSeconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  /** Reports a task's start and end, and each step that `work` tells of. */
  async track<T>(index: number, work: (onStep: (written: { rows: number; bytes: number }) => void) => Promise<T>) {
    const { totals } = this;
    const task = { index, outputRows: 0, outputBytes: 0, done: false };
    totals.activeTasks++;
    this.report({ task: { ...task } });
    const result = await work(({ rows, bytes }) => {
      totals.outputRows += rows - task.outputRows;
      totals.outputBytes += bytes - task.outputBytes;
      this.report({ task: { ...Object.assign(task, { outputRows: rows, outputBytes: bytes }) } });
    });
    totals.activeTasks--;
    totals.finishedTasks++;
    this.report({ task: { ...task, done: true } });
    return result;
  }

  finish(): void {
    this.report({ activeTasks: 0, done: true });
  }

  private report(details: Partial<CompactionProgress>): void {
    notify(this.onProgress, { ...this.totals, elapsedSeconds: this.elapsedSeconds, done: false, ...details });
  }
}
