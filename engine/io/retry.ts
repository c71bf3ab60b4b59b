import { sleep } from './abort.ts';
import { TransientError } from './transient-error.ts';

const MAX_ATTEMPTS = 5;
const FIRST_WAIT_MS = 100;
/** A host that asks for a longer pause gets its error shown instead. */
const MAX_WAIT_MS = 30_000;

export async function withRetries<T>(attempt: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (let attempts = 1; ; attempts++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof TransientError) || attempts === MAX_ATTEMPTS) throw error;
      const wait = error.retryAfterMs ?? FIRST_WAIT_MS * 2 ** (attempts - 1) * (0.5 + Math.random());
      if (wait > MAX_WAIT_MS) throw error;
      await sleep(wait, signal);
    }
  }
}
