// Installs the two judges, pylance and @lancedb/lancedb, under .cache/interop. Does nothing when they are up to date.
// They stay out of this folder so that the tests here resolve the project's apache-arrow, not lancedb's older one.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = fileURLToPath(new URL('.', import.meta.url));
const cache = join(here, '../../.cache/interop');
const venv = join(cache, 'venv');
const onWindows = process.platform === 'win32';

/** LANCELET_PYTHON names an interpreter that already has requirements.txt. */
export const pythonPath = process.env.LANCELET_PYTHON ?? join(venv, onWindows ? 'Scripts/python.exe' : 'bin/python');
/** LANCELET_LANCEDB names a folder whose node_modules already has lancedb. */
export const lancedbFolder = process.env.LANCELET_LANCEDB ?? join(cache, 'lancedb');

export function installPython() {
  if (process.env.LANCELET_PYTHON) return;
  const requirements = join(here, 'requirements.txt');
  unlessInstalled(venv, requirements, () => {
    if (!existsSync(pythonPath)) run(onWindows ? 'python' : 'python3', ['-m', 'venv', venv]);
    run(pythonPath, ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', requirements]);
  });
}

export function installLancedb() {
  if (process.env.LANCELET_LANCEDB) return;
  // The native package is one of lancedb's optional dependencies, and the others download binaries.
  const { dependencies } = JSON.parse(readFileSync(join(here, 'package.json'), 'utf8'));
  const native = `@lancedb/lancedb-${platformName()}@${dependencies['@lancedb/lancedb']}`;
  installPackages(here, lancedbFolder, [native]);
}

/** Installs the locked dependencies of the package in `source`, and `extras`, into `target`. */
export function installPackages(source, target, extras = []) {
  unlessInstalled(target, join(source, 'package-lock.json'), () => {
    mkdirSync(target, { recursive: true });
    for (const file of ['package.json', 'package-lock.json']) copyFileSync(join(source, file), join(target, file));
    const flags = ['--omit=optional', '--legacy-peer-deps', '--ignore-scripts', '--no-audit', '--loglevel=error'];
    run('npm', ['install', '--prefix', '.', ...flags, ...extras], { cwd: target, shell: onWindows });
  });
}

function platformName() {
  const name = `${process.platform}-${process.arch}`;
  if (onWindows) return `${name}-msvc`;
  if (process.platform !== 'linux') return name;
  return `${name}-${process.report.getReport().header.glibcVersionRuntime ? 'gnu' : 'musl'}`;
}

function unlessInstalled(folder, pinFile, install) {
  const digest = createHash('sha256').update(readFileSync(pinFile)).digest('hex');
  const stamp = join(folder, `installed-${digest.slice(0, 16)}`);
  if (existsSync(stamp)) return;
  console.log(`Installing what ${pinFile} lists`);
  install();
  writeFileSync(stamp, '');
}

function run(command, args, options = {}) {
  execFileSync(command, args, { stdio: 'inherit', ...options });
}

/** Vitest's global setup. */
export function setup() {
  installPython();
  installLancedb();
}
