// The local server: the viewer at /, the mounted files under /data/, and nothing for any other site.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { isNotFound, LanceError } from '../engine/errors.ts';
import { decodePath } from '../engine/io/paths.ts';
import { type Mount, mountFolder } from './mount.ts';
import { sendFile, sendListing } from './send-file.ts';

/** A steady port keeps the browser's workspace, which belongs to the origin, from one run to the next. */
const DEFAULT_PORT = 8457;

const CONTENT_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript'],
  ['.css', 'text/css'],
  ['.svg', 'image/svg+xml'],
  ['.wasm', 'application/wasm'],
]);

// There are no CORS headers. These also keep other sites from framing the viewer or loading a file as a resource.
const HEADERS = {
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
  'Content-Type': 'application/octet-stream',
};

/** A site whose name was pointed at this machine still sends that name as the host. */
function isFromElsewhere({ headers }: IncomingMessage, isData: boolean): boolean {
  const { host = '', origin, 'sec-fetch-site': site = 'none' } = headers;
  if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/.test(host)) return true;
  return (origin !== undefined && origin !== `http://${host}`) || (isData && site !== 'none' && site !== 'same-origin');
}

function refuse(response: ServerResponse, status: number, text: string): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
}

async function answer(data: Mount, viewer: Mount, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const pathname = decodePath((request.url ?? '').split('?')[0]);
  const segments = pathname.split('/').filter(Boolean);
  const isData = segments[0] === 'data';
  if (isFromElsewhere(request, isData)) return refuse(response, 403, 'Only the viewer on this machine may ask.');
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    return refuse(response.setHeader('Allow', 'GET, HEAD'), 405, 'This server is read-only.');
  }
  const mount = isData ? data : viewer;
  const inner = segments.slice(isData ? 2 : 0).join('/');
  const isMounted = !isData || (segments[1] === data.name && (data.file === undefined || inner === ''));
  const climbs = /(^|[/\\])\.\.([/\\]|$)|\0/.test(pathname);
  if (isMounted && !climbs && (await mount.contains(inner))) {
    if (!isData) {
      const path = inner || 'index.html';
      response.setHeader('Content-Type', CONTENT_TYPES.get(extname(path)) ?? HEADERS['Content-Type']);
      return sendFile(viewer, path, request, response);
    }
    if (!pathname.endsWith('/')) return sendFile(data, data.file ?? inner, request, response);
    if (data.file === undefined && (await sendListing(data, inner, response))) return;
  }
  refuse(response, 404, 'Not found.');
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? DEFAULT_PORT, '127.0.0.1'), 'listening');
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    const reason = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'is in use' : 'cannot be used';
    throw new LanceError('invalid-input', `Port ${port} ${reason}. Choose another with --port.`, { cause: error });
  }
}

export async function serve(
  data: Mount,
  viewerFolder: string,
  port?: number,
): Promise<{ server: Server; address: string }> {
  const viewer = await mountFolder(viewerFolder);
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    answer(data, viewer, request, response).catch((error) => {
      refuse(
        response,
        isNotFound(error) ? 404 : 502,
        error instanceof LanceError ? error.message : 'The file could not be read.',
      );
    });
  });
  await listen(server, port);
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  // Slashes and colons may stand in a query, and keep the printed address readable.
  const url = encodeURIComponent(`${origin}/data/${encodeURIComponent(data.name)}`).replace(
    /%2F|%3A/g,
    decodeURIComponent,
  );
  return { server, address: `${origin}/?url=${url}` };
}
