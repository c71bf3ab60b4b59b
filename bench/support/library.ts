import { viteBuild } from '../../e2e/interop/viewer-host.ts';

await viteBuild('--config', 'vite.library.config.ts');

export const libraryUrl = new URL('../../dist/lib/index.js', import.meta.url).href;
/** The library as users get it, freshly built. */
export const lancelet = await import(libraryUrl);
