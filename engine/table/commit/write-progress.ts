export interface WriteProgress {
  outputRows: number;
  /** Bytes that have reached the store, after encoding. */
  outputBytes: number;
  /** Where the data tells it in advance, and always in the last call. */
  totalRows?: number;
  elapsedSeconds: number;
  /** How many of the `totalTasks` workers are encoding. */
  activeTasks: number;
  totalTasks: number;
  /** True in exactly one call, the last, which also comes after an error or a cancel. */
  done: boolean;
}

/** A listener that throws must not decide whether a table changes, so its error goes to the console. */
export function notify<T>(listener: ((progress: T) => void) | undefined, progress: T): void {
  try {
    listener?.(progress);
  } catch (error) {
    console.error('onProgress failed:', error);
  }
}

export class WriteMeter {
  totalRows?: number;
  source = { rows: 0, bytes: 0, activeJobs: 0 };
  private readonly startedAt = performance.now();

  constructor(
    private readonly onProgress: ((progress: WriteProgress) => void) | undefined,
    private readonly totalTasks = 1,
  ) {}

  report(done = false): void {
    const { rows, bytes, activeJobs } = this.source;
    notify(this.onProgress, {
      outputRows: rows,
      outputBytes: bytes,
      totalRows: this.totalRows ?? (done ? rows : undefined),
      elapsedSeconds: (performance.now() - this.startedAt) / 1000,
      activeTasks: done ? 0 : Math.min(Math.max(activeJobs, 1), this.totalTasks),
      totalTasks: this.totalTasks,
      done,
    });
  }
}
