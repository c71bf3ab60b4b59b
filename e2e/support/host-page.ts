// A page of another origin that embeds the viewer.
import { test as base, expect, repositoryPath } from './test.ts';

const BARE_SANDBOX = 'allow-scripts allow-same-origin';

const RECORDER = `<script>
  events = [];
  addEventListener('message', ({ data }) => data.lancelet && events.push(data));
</script>`;

export const test = base.extend({
  /**
   * Opens a page with the body that `body(origin)` gives. Another port of 127.0.0.1 is the hard case for privacy, as it
   * shares the viewer's storage and cookies. `crossSite` is the hard case for working at all.
   */
  openHost: async ({ page, serve }, use) =>
    use(async (body, { crossSite = false, target = page } = {}) => {
      const intercept = ({ url, headers }, response) => {
        if (url !== '/') return false;
        const html = `<!doctype html><html lang="en"><title>Host</title>${RECORDER}${body(`http://${headers.host}`)}`;
        return response.writeHead(200, { 'Content-Type': 'text/html' }).end(html);
      };
      const { url } = await serve(repositoryPath('e2e/fixtures/data'), { intercept });
      await target.goto(crossSite ? url.replace('127.0.0.1', 'localhost') : url);
    }),

  /** Opens a host page with one sandboxed viewer that talks to it, and gives that frame. */
  embed: async ({ page, openHost, viewerUrl }, use) =>
    use(async (params, { width = 900, viewer = viewerUrl, ...options } = {}) => {
      await openHost((origin) => iframe(viewer, { origin, ...params }, width), options);
      return (options.target ?? page).frameLocator('iframe');
    }),
});

export const iframe = (viewerUrl, params, width = 900) =>
  `<iframe title="Viewer" sandbox="${BARE_SANDBOX}" width="${width}" height="560" style="border:0" src="${viewerUrl}?${new URLSearchParams({ embed: 1, ...params })}"></iframe>`;

export const send = (page, command) =>
  page.evaluate((command) => frames[0].postMessage({ lancelet: 1, ...command }, '*'), command);

export const eventsOf = (page, type) =>
  page.evaluate(
    (type) => events.filter((event) => event.type === type).map(({ lancelet, type, ...rest }) => rest),
    type,
  );

export const expectEvents = (page, type) => expect.poll(() => eventsOf(page, type));

/** Everything that the viewer has said since the last call. Messages keep their order, so a rejection marks the end. */
export async function drainEvents(page) {
  await expect.poll(() => page.evaluate(() => (globalThis.wasReady ||= events[0]?.type === 'ready'))).toBe(true);
  await send(page, { type: 'marker' });
  await expect.poll(() => page.evaluate(() => events.some(({ code }) => code === 'unsupported'))).toBe(true);
  return page.evaluate(() => events.splice(0).filter(({ code }) => code !== 'unsupported'));
}
