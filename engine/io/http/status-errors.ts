import { invalid, LanceError } from '../../errors.ts';
import { missingFile, RefusedError } from '../store-errors.ts';
import { TransientError } from '../transient-error.ts';
import { BrokenAnswerError, type HttpAnswer } from './http-answer.ts';

const TRANSIENT_STATUSES = [408, 425, 429, 500, 502, 503, 504];

/** Hugging Face's own word that a path does not exist, which for a folder means that it is empty. */
export class MissingEntryError extends LanceError {}

/** A plain 500, which may pass or may be the host's answer to this one path. */
export class ServerError extends TransientError {}

/** What a failed response said. Only its code is kept, because hosts echo credentials in their error texts. */
export interface Failure {
  status: number;
  /** As S3, GCS, Azure and Hugging Face name it, such as `ExpiredToken`. */
  code?: string;
  /** Where S3 says that the bucket is. */
  region?: string;
  retryAfterMs?: number;
}

export async function readFailure(answer: HttpAnswer): Promise<Failure> {
  const { status, headers } = answer;
  const body = await answer.text(16 * 1024);
  const code = headers.get('x-error-code') ?? headers.get('x-ms-error-code') ?? /<Code>(\w+)</.exec(body)?.[1];
  const region = headers.get('x-amz-bucket-region') ?? /<Region>([\w-]+)</.exec(body)?.[1];
  const retryAfter = headers.get('retry-after') ?? '';
  const wait = /^\d+(\.\d+)?$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  return {
    status,
    code: code && /^[a-z]{1,48}$/i.test(code) ? code : undefined,
    region: region && /^[a-z\d-]{1,32}$/.test(region) ? region : undefined,
    retryAfterMs: wait >= 0 ? wait : undefined,
  };
}

/** Whether other credentials might do better. S3 answers `AccessDenied` for a missing file, and 400 for an old token. */
export function rejectsCredentials({ status, code }: Failure): boolean {
  return status === 401 || (status === 403 && code !== 'AccessDenied') || (status === 400 && /Token/.test(code ?? ''));
}

export function failureError(failure: Failure, place: { host: string; location: string; file: string }): LanceError {
  const { status, code, retryAfterMs } = failure;
  const { host, location, file } = place;
  const answered = `${host} answered ${status}${code ? ` (${code})` : ''} for ${file || location}`;
  if (TRANSIENT_STATUSES.includes(status)) {
    const cause = status === 429 ? 'it is limiting requests' : 'it is busy or failing';
    return new (status === 500 ? ServerError : TransientError)(`${answered}: ${cause}. Wait a little and try again.`, {
      file,
      retryAfterMs,
    });
  }
  if (/^(NoSuchBucket|ContainerNotFound|RevisionNotFound)$/.test(code ?? '')) {
    return invalid(`${answered}. Check the address for typos.`, { file });
  }
  const missing = missingFile(location, file);
  if (code === 'EntryNotFound') return new MissingEntryError(missing.code, missing.message, { file });
  if (status === 404 || status === 410) return missing;
  if (status === 403 && (code === undefined || code === 'AccessDenied')) {
    const cause = 'access is denied, or the file is missing. Check the address, and give credentials that may read it.';
    return new RefusedError('denied', `${answered}: ${cause}`, file);
  }
  if (rejectsCredentials(failure) || code === 'PublicAccessNotPermitted') {
    const cause = 'the credentials are missing, wrong or expired. Check the address, and give ones that may read it.';
    return new LanceError('network', `${answered}: ${cause}`, { file });
  }
  return new LanceError('network', `${answered}. Check the address, and for a bucket its region and endpoint.`, {
    file,
  });
}

export function corsAdvice(host: string): string {
  const cure =
    'Its owner must send "Access-Control-Allow-Origin: *"; or download the dataset and drop the folder here.';
  return `${host} does not let other sites read its files (no CORS). ${cure}`;
}

export function unreachable(url: URL, file: string): LanceError {
  const isMixed = globalThis.location?.protocol === 'https:' && url.protocol === 'http:';
  const cure = isMixed
    ? 'A page served over https may not read http addresses, so use https.'
    : 'Check the address and the connection, and try again.';
  return new BrokenAnswerError(`Cannot reach ${url.host}. ${cure}`, { file });
}
