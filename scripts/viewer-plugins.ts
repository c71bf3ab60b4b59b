// What the viewer's build adds for the sites that embed it.
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'vite';
import { ELEMENT_FILE } from '../app/embed/element-facts.ts';

/** Code comes from the viewer's own origin alone. Only datasets may be anywhere. */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "style-src 'self'",
  "img-src 'self' blob:",
  'media-src blob:',
  'connect-src http: https: blob:',
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** Only in the build, as the development server works through inline scripts and styles. */
export function contentSecurityPolicy(): Plugin {
  const tag = `<meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}" />`;
  return {
    name: 'content-security-policy',
    apply: 'build',
    transformIndexHtml: (html) => html.replace(/<meta charset.*/, `$&\n    ${tag}`),
  };
}

/** The element as a classic script, which unlike a module loads from another origin without CORS headers. */
export function elementScript(): Plugin {
  async function code() {
    const entry = fileURLToPath(new URL('../app/embed/element.ts', import.meta.url));
    const built = await build({
      configFile: false,
      publicDir: false,
      logLevel: 'error',
      build: { write: false, target: 'es2022', lib: { entry, formats: ['iife'], name: 'Lancelet' } },
    });
    return built[0].output[0].code;
  }
  return {
    name: 'element-script',
    async generateBundle() {
      this.emitFile({ type: 'asset', fileName: ELEMENT_FILE, source: await code() });
    },
    configureServer({ middlewares }) {
      middlewares.use(`/${ELEMENT_FILE}`, (_request, response, fail) => {
        code().then((text) => response.setHeader('Content-Type', 'text/javascript').end(text), fail);
      });
    },
  };
}
