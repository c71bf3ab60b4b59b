import './ui/tokens.css';
import './ui/base.css';
import './ui/controls.css';
import './ui/surfaces.css';
import { followAddress } from './state/session.ts';
import { followTheme } from './state/theme.ts';
import { isFramed, urlParams } from './state/url.ts';

// The worker and the dataset's first requests start here, while React is still on its way.
followTheme();
followAddress();
import('./shell/mount.tsx').catch(giveUp);

// Taken now, before the user can have opened anything else.
const given = urlParams.get();
if (isFramed && given.has('origin')) import('./embed/bridge.ts').then(({ serveHost }) => serveHost(given), giveUp);

function giveUp() {
  document.body.textContent = 'The viewer did not load. Check your connection and reload.';
}
