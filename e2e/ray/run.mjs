// Runs the Ray test in a network namespace that has only loopback. It needs Linux, `unshare` and `ip`.
// Ray is large, so it gets an environment of its own, installed first while there is still a network.
import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { installPython } from '../interop/install.mjs';

const at = (path) => fileURLToPath(new URL(path, import.meta.url));
const venv = at('../../.cache/ray');
const python = `${venv}/bin/python`;

installPython();
execFileSync('python3', ['-m', 'venv', venv], { stdio: 'inherit' });
const install = ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', at('requirements.txt')];
execFileSync(python, install, { stdio: 'inherit' });

// With process ids of its own too, nothing that Ray starts can outlive the test.
const namespaces = ['--map-root-user', '--net', '--pid', '--fork', '--mount-proc'];
const vitest = [process.execPath, at('../../node_modules/vitest/vitest.mjs'), 'run', '-c', at('vitest.config.ts')];
const { status, error } = spawnSync(
  'unshare',
  [...namespaces, 'sh', '-c', 'ip link set lo up && "$@"', 'sh', ...vitest],
  {
    stdio: 'inherit',
    env: { ...process.env, LANCELET_RAY_PYTHON: python, RAY_USAGE_STATS_ENABLED: '0' },
  },
);
if (error) throw error;
process.exitCode = status ?? 1;
