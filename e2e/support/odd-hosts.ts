import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

export const CORS = { 'Access-Control-Allow-Origin': '*' };
const PAGE = `<!doctype html><html><title>My app</title><a href="demo.lance">Demo</a>${'<p>Welcome</p>'.repeat(200)}</html>`;

export function send(response, status, headers = {}, body = '') {
  response.writeHead(status, { 'Content-Length': Buffer.byteLength(body), ...headers }).end(body);
  return true;
}

/** Answers with the range that was asked for. Content-Range is sent, but not exposed unless `headers` say so. */
export function sendRange(request, response, bytes, headers = CORS) {
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? '') ?? [];
  if (first === undefined) return send(response, 200, headers, bytes);
  const part = bytes.subarray(Number(first), Number(last) + 1);
  if (part.length === 0) return send(response, 416, { ...headers, 'Content-Range': `bytes */${bytes.length}` });
  const range = `bytes ${first}-${Number(first) + part.length - 1}/${bytes.length}`;
  return send(response, 206, { ...headers, 'Content-Range': range }, part);
}

const pathOf = (request) => decodeURIComponent(new URL(request.url, 'http://host').pathname);

export function fileAt(folder, path) {
  const file = join(folder, path);
  return existsSync(file) && statSync(file).isFile() ? readFileSync(file) : undefined;
}

/** An `intercept` for `serveFolder` that takes over the files that exist. */
const forFiles = (answer) => (folder) => (request, response) => {
  const bytes = fileAt(folder, pathOf(request));
  return bytes !== undefined && answer(request, response, bytes);
};

const forMissing = (answer) => (folder) => (request, response) =>
  fileAt(folder, pathOf(request)) === undefined && answer(request, response);

/** Fails the first request for each file. */
const atFirst = (fail) => (folder) => {
  const seen = new Set();
  return forFiles(
    (request, response, bytes) =>
      !seen.has(pathOf(request)) && seen.add(pathOf(request)) && fail(request, response, bytes),
  )(folder);
};

function sendPart(request, response, bytes, then) {
  const end = response.end.bind(response);
  response.end = (body) => {
    response.write(body.subarray(0, body.length >> 1), then);
    response.end = end;
  };
  return sendRange(request, response, bytes);
}

const GZIP = { ...CORS, 'Content-Encoding': 'gzip' };

/** Hosts that misbehave and can still be read. Each maps the served folder to an `intercept`. */
export const ODD_HOSTS = {
  'refuses HEAD': () => (request, response) => request.method === 'HEAD' && send(response, 405, CORS),
  'hides Content-Range': forFiles(sendRange),
  'hides Content-Range and refuses HEAD': forFiles((request, response, bytes) =>
    request.method === 'HEAD' ? send(response, 405) : sendRange(request, response, bytes),
  ),
  'ignores Range': forFiles((_request, response, bytes) => send(response, 200, CORS, bytes)),
  'gzips whole files': forFiles((_request, response, bytes) => send(response, 200, GZIP, gzipSync(bytes))),
  'gives ranges of the gzipped file': forFiles((request, response, bytes) =>
    sendRange(request, response, gzipSync(bytes), GZIP),
  ),
  'sends at most 1,000 bytes of a range': forFiles((request, response, bytes) => {
    request.headers.range &&= request.headers.range.replace(
      /(\d+)-(\d+)/,
      (_, a, b) => `${a}-${Math.min(b, Number(a) + 999)}`,
    );
    return sendRange(request, response, bytes, { ...CORS, 'Access-Control-Expose-Headers': 'Content-Range' });
  }),
  'answers 403 for missing files': forMissing((_request, response) => send(response, 403, CORS)),
  'has no CORS on its 404s': forMissing((_request, response) => send(response, 404)),
  'answers unknown paths with HTML': forMissing((request, response) =>
    sendRange(request, response, Buffer.from(PAGE), { ...CORS, 'Content-Type': 'text/html' }),
  ),
  'labels every file as HTML': forFiles((request, response, bytes) =>
    sendRange(request, response, bytes, { ...CORS, 'Content-Type': 'text/html' }),
  ),
  'returns 429 now and then': atFirst((_request, response) => send(response, 429, { ...CORS, 'Retry-After': '0' })),
  'returns 503 without CORS now and then': atFirst((_request, response) => send(response, 503)),
  'drops a connection': atFirst((_request, response) => response.destroy()),
  'cuts a body short': atFirst((request, response, bytes) =>
    sendPart(request, response, bytes, () => response.destroy()),
  ),
};

export const stallsBeforeAnswering = atFirst(() => true);
export const stallsInABody = atFirst((request, response, bytes) => sendPart(request, response, bytes));

export const withoutCors = (folder) => (request, response) => {
  const bytes = fileAt(folder, pathOf(request));
  return bytes ? sendRange(request, response, bytes, {}) : send(response, 404);
};

/** Index pages as most servers write them. */
export const withIndexPages = (folder) => (request, response) => {
  const path = pathOf(request);
  if (!path.endsWith('/') || !existsSync(join(folder, path))) return false;
  const links = readdirSync(join(folder, path), { withFileTypes: true }).map(
    (entry) => `<a href="${encodeURIComponent(entry.name)}${entry.isDirectory() ? '/' : ''}">entry</a>`,
  );
  return send(response, 200, { ...CORS, 'Content-Type': 'text/html' }, `<a href="../">up</a>${links.join('\n')}`);
};
