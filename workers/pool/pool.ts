import { nextTask } from '../../engine/io/abort.ts';

/** Runs one job; the pool's workers and the calling thread both offer this. */
export type Runner<Job, Result> = (job: Job) => Promise<Result>;

export interface PoolWorker<Job, Result> {
  run: Runner<Job, Result>;
  /** Resolves once the worker has loaded. No job waits for that. */
  ready: Promise<void>;
  /** Rejects if the worker cannot start or dies. */
  failure: Promise<never>;
  stop(): void;
}

interface Order<Job, Result> {
  job: Job;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

interface Member<Job, Result> extends PoolWorker<Job, Result> {
  held: Set<Order<Job, Result>>;
  isReady: boolean;
}

/** A second job waits in the worker's own queue, so that it is not idle while a result travels back. */
const JOBS_PER_WORKER = 2;
/** Idle workers hold their kernels' memory, so they are stopped. */
const IDLE_MS = 30_000;

/**
 * Spreads jobs over workers that start on demand, and over the calling thread when all are busy or none can run.
 * Its queue holds what scans and writers have in flight, which each of them bounds in bytes.
 */
export class Pool<Job, Result> {
  private members: Member<Job, Result>[] = [];
  private readonly waiting: Order<Job, Result>[] = [];
  private isBusyHere = false;
  private idleTimer?: ReturnType<typeof setTimeout>;

  constructor(
    private size: number,
    private readonly spawn: () => PoolWorker<Job, Result>,
    private readonly runHere: Runner<Job, Result>,
  ) {}

  run(job: Job): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ job, resolve, reject });
      this.dispatch();
    });
  }

  private dispatch(): void {
    clearTimeout(this.idleTimer);
    while (this.waiting.length > 0) {
      const member = this.leastBusy();
      if (!member && this.isBusyHere) return;
      const [order] = this.waiting.splice(0, 1);
      void (member ? this.sendTo(member, order) : this.doHere(order));
    }
    if (this.members.length > 0 && this.members.every(({ held }) => held.size === 0)) {
      this.idleTimer = setTimeout(() => {
        for (const member of this.members.splice(0)) member.stop();
      }, IDLE_MS);
    }
  }

  private async sendTo(member: Member<Job, Result>, order: Order<Job, Result>): Promise<void> {
    member.held.add(order);
    await member.run(order.job).then(order.resolve, order.reject);
    member.held.delete(order);
    this.dispatch();
  }

  private async doHere(order: Order<Job, Result>): Promise<void> {
    this.isBusyHere = true;
    await this.runHere(order.job).then(order.resolve, order.reject);
    // Lets the workers' results, and the page's calls, in between two jobs.
    await nextTask();
    this.isBusyHere = false;
    this.dispatch();
  }

  /** Starts another worker whenever none is idle or starting. */
  private leastBusy(): Member<Job, Result> | undefined {
    if (this.members.length < this.size && this.members.every(({ held }) => held.size > 0)) this.add();
    const free = this.members.filter(({ isReady, held }) => isReady && held.size < JOBS_PER_WORKER);
    return free.sort((a, b) => a.held.size - b.held.size)[0];
  }

  private add(): void {
    let member: Member<Job, Result>;
    try {
      member = { ...this.spawn(), held: new Set(), isReady: false };
    } catch {
      // A policy may forbid workers.
      this.size = 0;
      return;
    }
    void member.ready.then(() => {
      member.isReady = true;
      this.dispatch();
    });
    member.failure.catch(() => {
      this.size--;
      this.members = this.members.filter((other) => other !== member);
      member.stop();
      this.waiting.unshift(...member.held);
      this.dispatch();
    });
    this.members.push(member);
  }
}
