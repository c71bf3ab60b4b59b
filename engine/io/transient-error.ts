import { type ErrorPlace, LanceError } from '../errors.ts';

/** A failure that another attempt may cure: 429, 503, a cut body, a stall or a dropped connection. */
export class TransientError extends LanceError {
  /** How long the host asked us to wait, if it said. */
  readonly retryAfterMs?: number;

  constructor(message: string, { retryAfterMs, ...place }: ErrorPlace & { retryAfterMs?: number } = {}) {
    super('network', message, place);
    this.retryAfterMs = retryAfterMs;
  }
}
