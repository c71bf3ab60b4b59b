import { LanceError } from '../../errors.ts';
import { TransientError } from '../transient-error.ts';
import type { HttpClient, HttpRequest } from './http-client.ts';
import { MissingEntryError } from './status-errors.ts';

/** An index page of some 200,000 files. */
const MAX_LISTING_BYTES = 32 * 2 ** 20;

/** Undefined if the host will not list, which is common even where it serves every file. */
export async function readListing(
  client: HttpClient,
  url: string,
  request: HttpRequest,
): Promise<{ body: string; headers: Headers } | 'empty' | undefined> {
  try {
    const answer = await client.send(url, request);
    const bytes = await answer.bytes(MAX_LISTING_BYTES);
    if (bytes.length > MAX_LISTING_BYTES) return undefined;
    return { body: new TextDecoder().decode(bytes), headers: answer.headers };
  } catch (error) {
    if (!(error instanceof LanceError) || error instanceof TransientError) throw error;
    return error instanceof MissingEntryError ? 'empty' : undefined;
  }
}
