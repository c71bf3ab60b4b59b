import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launchChromium, viteBuild } from '../../e2e/interop/viewer-host.ts';
import { serveFolder } from '../../e2e/support/file-server.ts';
import './peers.ts';

const builds = fileURLToPath(new URL('../../.cache/bench', import.meta.url));
export const viewerFolder = join(builds, 'viewer');
await viteBuild('--outDir', viewerFolder);
await viteBuild('--config', 'bench/pages/vite.config.ts', '--outDir', join(builds, 'pages'));

/** Calls `work` with Chromium and the addresses of the built viewer and of the pages in bench/pages. */
export async function withBrowser(hostOptions, work) {
  const host = await serveFolder(builds, hostOptions);
  const browser = await launchChromium();
  try {
    return await work({ browser, viewerUrl: `${host.url}/viewer/`, pagesUrl: `${host.url}/pages/` });
  } finally {
    await browser.close();
    await host.close();
  }
}
