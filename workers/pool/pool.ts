/** Runs one job; the pool's workers and the calling thread both offer this. */
export type Runner<Job, Result> = (job: Job) => Promise<Result>;

export interface PoolWorker<Job, Result> {
  run: Runner<Job, Result>;
  /** Rejects if the worker cannot start or dies. */
  failure: Promise<never>;
  stop(): void;
}

interface Member<Job, Result> extends PoolWorker<Job, Result> {
  /** One for each job that the worker holds. */
  rescues: Set<() => void>;
}

/** A second job waits in the worker's own queue, so that it is not idle while a result travels back. */
const JOBS_PER_WORKER = 2;
/** Idle workers hold their kernels' memory, so they are stopped. */
const IDLE_MS = 30_000;

/**
 * Spreads jobs over workers that start on demand. It has no queue of its own: when all are busy, or none can run,
 * the calling thread does the job, which keeps every core in use and slows the producer down.
 */
export class Pool<Job, Result> {
  private members: Member<Job, Result>[] = [];
  private idleTimer?: ReturnType<typeof setTimeout>;

  constructor(
    private size: number,
    private readonly spawn: () => PoolWorker<Job, Result>,
    private readonly runHere: Runner<Job, Result>,
  ) {}

  run(job: Job): Promise<Result> {
    const member = this.leastBusy();
    if (!member) return this.runHere(job);
    clearTimeout(this.idleTimer);
    return new Promise((resolve, reject) => {
      const rescue = () => resolve(this.runHere(job));
      member.rescues.add(rescue);
      member
        .run(job)
        .then(resolve, reject)
        .finally(() => {
          member.rescues.delete(rescue);
          this.stopWhenIdle();
        });
    });
  }

  private leastBusy(): Member<Job, Result> | undefined {
    const [best] = this.members.toSorted((a, b) => a.rescues.size - b.rescues.size);
    if (best?.rescues.size !== 0 && this.members.length < this.size) return this.add();
    return best && best.rescues.size < JOBS_PER_WORKER ? best : undefined;
  }

  private add(): Member<Job, Result> {
    const member = { ...this.spawn(), rescues: new Set<() => void>() };
    member.failure.catch(() => {
      this.size--;
      this.members = this.members.filter((other) => other !== member);
      member.stop();
      for (const rescue of member.rescues) rescue();
    });
    this.members.push(member);
    return member;
  }

  private stopWhenIdle(): void {
    if (this.members.some((member) => member.rescues.size > 0)) return;
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => {
      for (const member of this.members.splice(0)) member.stop();
    }, IDLE_MS);
  }
}
