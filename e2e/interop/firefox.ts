// Launches the installed Firefox through puppeteer-core, which speaks WebDriver BiDi and downloads no browser.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installPackages } from './install.mjs';

const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));

/** What Firefox would fetch by itself, beyond what puppeteer's profile switches off. */
const QUIET = {
  'app.normandy.enabled': false,
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.topsites.contile.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

function findFirefox() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const paths = ['firefox-esr', 'firefox'].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.FIREFOX_PATH ?? paths.find(existsSync);
  if (!found) throw new Error('Install firefox-esr, or set FIREFOX_PATH.');
  return found;
}

export async function launchFirefox() {
  const folder = pathOf('../../.cache/interop/puppeteer');
  installPackages(pathOf('firefox'), folder);
  const { launch } = createRequire(join(folder, 'package.json'))('puppeteer-core');
  // Whatever is still asked of a host other than loopback ends at this proxy.
  const deadEnd = createServer((socket) => socket.destroy()).unref();
  await once(deadEnd.listen(0, '127.0.0.1'), 'listening');
  const { port } = deadEnd.address();
  return launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    timeout: 120_000,
    defaultViewport: { width: 1280, height: 720 },
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
    extraPrefsFirefox: {
      ...QUIET,
      'network.proxy.type': 1,
      'network.proxy.http': '127.0.0.1',
      'network.proxy.http_port': port,
      'network.proxy.ssl': '127.0.0.1',
      'network.proxy.ssl_port': port,
      'network.proxy.failover_direct': false,
      'network.proxy.allow_bypass': false,
    },
  });
}
