export type LanceErrorCode =
  'not-found' | 'network' | 'corrupt' | 'unsupported' | 'limit' | 'conflict' | 'invalid-input';

export interface ErrorPlace {
  file?: string;
  offset?: number;
  cause?: unknown;
}

/** Every failure of the engine. Cancelling is no failure: it rejects with the signal's reason. */
export class LanceError extends Error {
  override readonly name = 'LanceError';
  readonly code: LanceErrorCode;
  readonly file?: string;
  readonly offset?: number;

  constructor(code: LanceErrorCode, message: string, { file, offset, cause }: ErrorPlace = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.file = file;
    this.offset = offset;
  }
}

export function corrupt(problem: string, place?: ErrorPlace): LanceError {
  return new LanceError('corrupt', `The data is damaged: ${problem}. Copy it again or open an earlier version.`, place);
}

export function unsupported(feature: string, place?: ErrorPlace): LanceError {
  const cure = 'Rewrite the table with a current Lance release and its default settings.';
  return new LanceError('unsupported', `Lancelet does not read ${feature}. ${cure}`, place);
}

export function invalid(message: string, place?: ErrorPlace): LanceError {
  return new LanceError('invalid-input', message, place);
}

export function isAbort(error: unknown): boolean {
  return error instanceof Error && (error.name === 'AbortError' || error.name === 'TimeoutError');
}

export function isNotFound(error: unknown): error is LanceError {
  return error instanceof LanceError && error.code === 'not-found';
}

/** Adds the place that a pure parser cannot know. What a library threw over bad bytes becomes `corrupt`. */
export function locateError(error: unknown, { file, offset }: ErrorPlace): unknown {
  if (isAbort(error) || !(error instanceof Error)) return error;
  if (!(error instanceof LanceError)) return corrupt(error.message, { file, offset, cause: error });
  if (error.file !== undefined) return error;
  return new LanceError(error.code, error.message, {
    file,
    offset: error.offset ?? offset,
    cause: error.cause ?? error,
  });
}

/** Runs a parser over bytes that came from `place`. */
export function parseAt<T>(place: ErrorPlace, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw locateError(error, place);
  }
}
