import { invalid, isAbort, LanceError } from '../../errors.ts';

export function conflict(problem: string, cure = 'Open the newest version and try again.'): LanceError {
  return new LanceError('conflict', `${problem} Nothing was changed. ${cure}`);
}

/** What the caller's own code throws, such as its source of batches, passes through as the cause. */
export function asLanceError(error: unknown, signal?: AbortSignal): unknown {
  if (error instanceof LanceError || isAbort(error) || (signal?.aborted && error === signal.reason)) return error;
  const reason = error instanceof Error ? error.message : String(error);
  const message = `The write failed: ${reason}. Put that right and try again.`;
  return invalid(message, { cause: error });
}
