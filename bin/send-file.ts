// Answers a request from a mount: a file, a range of it, or a folder's listing.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { listAll } from '../engine/io/listing.ts';
import type { ByteRange } from '../engine/io/merge-reads.ts';
import { joinPath } from '../engine/io/paths.ts';
import { withRetries } from '../engine/io/retry.ts';
import type { Mount } from './mount.ts';

const PIECE_BYTES = 4 * 2 ** 20;

/** Undefined for no range, or for several, which a server may answer with the whole file. */
function rangeOf(header: string | undefined, size: number): ByteRange | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size } : undefined;
  return { start: Number(first), end: last ? Math.min(size, Number(last) + 1) : size };
}

export async function sendFile(
  { store }: Mount,
  path: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const size = await withRetries(() => store.size(path));
  const range = rangeOf(request.headers.range, size);
  const { start, end } = range ?? { start: 0, end: size };
  if (range && start >= end) {
    response.writeHead(416, { 'Content-Range': `bytes */${size}` }).end();
    return;
  }
  if (range) response.setHeader('Content-Range', `bytes ${start}-${end - 1}/${size}`);
  response.writeHead(range ? 206 : 200, { 'Accept-Ranges': 'bytes', 'Content-Length': end - start });
  async function* pieces() {
    for (let at = start; at < end && request.method === 'GET'; at += PIECE_BYTES) {
      yield await withRetries(() => store.read(path, at, Math.min(end, at + PIECE_BYTES)));
    }
  }
  await pipeline(pieces, response);
}

/** In nginx's JSON form, which has no markup for a name to break out of. Resolves to false if the store cannot list. */
export async function sendListing(
  { store, contains }: Mount,
  folder: string,
  response: ServerResponse,
): Promise<boolean> {
  const entries = await withRetries(() => listAll(store, folder));
  if (!entries) return false;
  const isInside = await Promise.all(entries.map(({ name }) => contains(joinPath(folder, name))));
  const listed = entries
    .filter((_, i) => isInside[i])
    .map(({ name, isDirectory }) => ({ name, type: isDirectory ? 'directory' : 'file' }));
  response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(listed));
  return true;
}
