import { nextTask } from './abort.ts';

const TURN_MILLISECONDS = 20;

/** Lets messages in during long computing, so that cancelling and the grid's reads do not wait for its end. */
export class Pacer {
  private since = performance.now();

  constructor(readonly signal?: AbortSignal) {}

  get isDue(): boolean {
    return performance.now() - this.since > TURN_MILLISECONDS;
  }

  async rest(): Promise<void> {
    if (this.isDue) {
      await nextTask();
      this.since = performance.now();
    }
    this.signal?.throwIfAborted();
  }
}
