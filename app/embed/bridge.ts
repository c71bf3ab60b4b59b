// The viewer's side of the messages. The host hears only of the dataset that it named, and steers only that one.
import { LanceError } from '../../workers/client.ts';
import { reopenDataset, session } from '../state/session.ts';
import { LOCAL_PARAMS, resetParams, setParams, urlParams } from '../state/url.ts';
import { PROTOCOL_VERSION, type ViewerCommand, type ViewerEvent } from './messages.ts';
import { readCommand } from './read-command.ts';
import { watchHeight } from './watch-height.ts';
import { watchSelection } from './watch-selection.ts';

/** The engine's own message may quote what a server said, which is for the user's eyes alone. */
const NOT_OPENED = 'The dataset did not open. The viewer shows why.';
const NOT_YOURS = 'The viewer is not showing a dataset that this page named. Send open first.';

/** `given` holds the parameters that the frame was loaded with. */
export function serveHost(given: URLSearchParams): void {
  const origin = given.get('origin') ?? '';
  if (origin !== 'null' && URL.parse(origin)?.origin !== origin) {
    console.error(`Lancelet: origin=${origin} is not an origin. Give the host page's window.origin.`);
    return;
  }
  // A page from a file has no origin to address. Whoever its parent is, a frame never gets another.
  const target = origin === 'null' ? '*' : origin;
  if (origin === 'null' && location.ancestorOrigins?.[0]?.startsWith('http')) return;
  const post = (event: ViewerEvent) => parent.postMessage({ lancelet: PROTOCOL_VERSION, ...event }, target);
  let named = given.get('url');
  const selection = watchSelection(post, () => hostUrl() !== undefined);

  /** Undefined once the user has dropped, copied or typed another dataset, or given credentials for this one. */
  function hostUrl(): string | undefined {
    const params = urlParams.get();
    return named && params.get('url') === named && !LOCAL_PARAMS.some((name) => params.has(name)) ? named : undefined;
  }

  function obey(command: ViewerCommand) {
    if (command.type === 'set-theme') return setParams({ theme: command.theme });
    selection.awaitUser();
    if (command.type === 'open') {
      const before = session.get();
      named = command.url;
      resetParams({ url: named, ...command.params });
      // Each `open` is answered, also for the dataset that is already there.
      if (session.get() === before) reopenDataset();
    } else if (hostUrl() === undefined) {
      post({ type: 'error', code: 'refused', message: NOT_YOURS });
    } else {
      const { url, version, branch } = Object.fromEntries(urlParams.get());
      resetParams({ url, version, branch, ...command.params });
    }
  }

  function reportSession() {
    const current = session.get();
    const url = hostUrl();
    if (url === undefined) return;
    if (current.status === 'open') {
      post({ type: 'opened', url, version: current.dataset.version, rowCount: current.dataset.rowCount });
    } else if (current.status === 'failed') {
      const code = current.error instanceof LanceError ? current.error.code : 'corrupt';
      post({ type: 'error', code, message: NOT_OPENED, url });
    }
  }

  addEventListener('message', (event) => {
    const command = event.source === parent && event.origin === origin ? readCommand(event.data) : undefined;
    if (command?.type === 'error') post(command);
    else if (command) obey(command);
  });
  post({ type: 'ready' });
  session.subscribe(reportSession);
  reportSession();
  watchHeight(
    (height) => post({ type: 'height', height }),
    () => hostUrl() !== undefined,
  );
}
