import { leadingText } from '../file-signature.ts';
import { RefusedError } from '../store-errors.ts';
import type { HttpAnswer } from './http-answer.ts';

/** Blobs may be anything, web pages included. */
const mayBePage = (file: string) => !/\.(lance|manifest|json|arrow|bin|txn|idx|zip)$/.test(file);

export function claimsToBePage(answer: HttpAnswer, file: string): boolean {
  return !mayBePage(file) && /html/i.test(answer.headers.get('content-type') ?? '');
}

/** Hosts of single-page apps answer every unknown path with 200 and their page. `bytes` start the file. */
export function refusePage(answer: HttpAnswer, bytes: Uint8Array, file: string): void {
  const markup = claimsToBePage(answer, file) ? /^(\xef\xbb\xbf)?\s*<[!?a-z][ -~]{2}/i : /^\s*<(!doctype )?html/i;
  if (mayBePage(file) || !markup.test(leadingText(bytes))) return;
  answer.discard();
  const cause = 'so the file is missing, or the address leads to a site or a sign-in page';
  const message = `The host sent a web page (HTML) in place of ${file}, ${cause}. Use the address of the raw files.`;
  throw new RefusedError('web-page', message, file);
}
