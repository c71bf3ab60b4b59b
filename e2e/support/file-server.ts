import { createReadStream, existsSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join, resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const CONTENT_TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/**
 * Serves a folder on loopback as a static host would: ranges and CORS, no listing.
 * `intercept(request, response)` may answer first and return true. `log` holds every request for a file.
 */
export async function serveFolder(folder, { latency = 0, headers = {}, intercept = undefined } = {}) {
  const root = resolve(folder);
  const log = [];
  const server = createServer(async (request, response) => {
    const arrivedAt = performance.now();
    if (latency > 0) await sleep(latency);
    if (await intercept?.(request, response)) return;
    const path = decodeURIComponent(new URL(request.url, 'http://localhost').pathname);
    const file = join(root, path.endsWith('/') ? `${path}index.html` : path);
    const stats = file.startsWith(root + sep) && existsSync(file) ? statSync(file) : undefined;
    const { status, start, end } = answerFor(stats, request.headers.range);
    const bytes = request.method === 'HEAD' ? 0 : end - start;
    log.push({ method: request.method, path, status, start, end, bytes, arrivedAt, answeredAt: performance.now() });
    response.writeHead(status, {
      'Access-Control-Allow-Origin': '*',
      'Access-Control-Expose-Headers': 'Content-Range',
      'Accept-Ranges': 'bytes',
      'Content-Type': CONTENT_TYPES[extname(file)] ?? 'application/octet-stream',
      'Content-Length': end - start,
      ...(status === 206 && { 'Content-Range': `bytes ${start}-${end - 1}/${stats.size}` }),
      ...(status === 416 && { 'Content-Range': `bytes */${stats.size}` }),
      ...headers,
    });
    if (bytes === 0) response.end();
    else createReadStream(file, { start, end: end - 1 }).pipe(response);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    log,
    bytesSent: () => log.reduce((sum, entry) => sum + entry.bytes, 0),
    close() {
      server.closeAllConnections();
      return new Promise((closed) => server.close(closed));
    },
  };
}

function answerFor(stats, rangeHeader) {
  if (!stats?.isFile()) return { status: 404, start: 0, end: 0 };
  const range = /^bytes=(\d*)-(\d*)$/.exec(rangeHeader ?? '');
  if (!range) return { status: 200, start: 0, end: stats.size };
  const [, first, last] = range;
  const start = first === '' ? Math.max(0, stats.size - Number(last)) : Number(first);
  const end = first === '' || last === '' ? stats.size : Math.min(stats.size, Number(last) + 1);
  return start < end ? { status: 206, start, end } : { status: 416, start: 0, end: 0 };
}
