import { isNotFound, LanceError } from '../errors.ts';
import { impostorError, POINTER_BYTES } from './file-signature.ts';
import type { Store, StoreOptions } from './store.ts';

/** Why a host gave no file: it wants credentials, the browser hid its answer, or it sent a web page instead. */
export type Refusal = 'denied' | 'cors' | 'web-page';

/** Hosts answer for a missing file in these ways too, so only the absence of every file proves a fault. */
export class RefusedError extends LanceError {
  readonly refusal: Refusal;

  constructor(refusal: Refusal, message: string, file: string) {
    super(refusal === 'cors' ? 'network' : 'not-found', message, { file });
    this.refusal = refusal;
  }
}

/** For a file that need not exist. */
export async function unlessAbsent<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (isNotFound(error) || error instanceof RefusedError) return undefined;
    throw error;
  }
}

export function missingFile(location: string, file: string): LanceError {
  const cure = 'Copy the dataset again with all its files, or open another version.';
  return new LanceError('not-found', `${file} is missing from ${location}. ${cure}`, { file });
}

export function checkFileSize(file: string, size: number, maxBytes = Number.POSITIVE_INFINITY): void {
  if (size <= maxBytes) return;
  const message = `${file} is larger than the limit of ${maxBytes.toLocaleString('en')} bytes. Check it for damage.`;
  throw new LanceError('limit', message, { file });
}

export function checkRange(file: string, start: number, end: number): void {
  if (Number.isSafeInteger(start) && Number.isSafeInteger(end) && start >= 0 && start <= end) return;
  const message = `${file} is damaged: it refers to bytes ${start} to ${end}. Copy it again or open another version.`;
  throw new LanceError('corrupt', message, { file });
}

/** The error for a read past the end of a file, which is how a Git LFS pointer shows up too. */
export async function endsEarly(
  store: Store,
  file: string,
  { size, end, signal }: StoreOptions & { size: number; end: number },
): Promise<LanceError> {
  const impostor = size > 0 && size < POINTER_BYTES && impostorError(await store.readAll(file, { signal }), file);
  if (impostor) return impostor;
  const figures = `it has ${size.toLocaleString('en')} bytes, but should have at least ${end.toLocaleString('en')}`;
  const message = `${file} is truncated: ${figures}. Copy it again or open another version.`;
  return new LanceError('corrupt', message, { file, offset: size });
}
