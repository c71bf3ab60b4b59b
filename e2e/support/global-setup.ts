import { build } from 'vite';

/** Builds the viewer, so that no test runs against stale code. `VIEWER_URL` names a running one instead. */
export default async function buildViewer() {
  if (!process.env.VIEWER_URL) await build({ logLevel: 'error' });
}
