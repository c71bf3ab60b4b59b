import { spawn } from 'node:child_process';
import { delimiter } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { pythonPath } from './install.mjs';

const folder = (path) => fileURLToPath(new URL(path, import.meta.url));
const KEPT_LOG_CHARACTERS = 4000;

let bridge: ReturnType<typeof startBridge> | undefined;

/**
 * Runs a snippet in a Python process that stays alive between calls, and returns what it assigns to `result`.
 * The snippet sees `args`, `lance` and `pa`, may be indented, and can import from e2e/interop and e2e/fixtures.
 */
export function python(code: string, args: unknown = {}) {
  bridge ??= startBridge();
  return bridge.send({ code: dedent(code), args });
}

/** Calls `module.function` with keyword arguments. */
export function callPython(qualifiedName: string, args = {}) {
  const module = qualifiedName.slice(0, qualifiedName.lastIndexOf('.'));
  return python(`import ${module}\nresult = ${qualifiedName}(**args)`, args);
}

function dedent(code) {
  const indent = /^ *(?=\S)/m.exec(code)?.[0] ?? '';
  return code.replace(new RegExp(`^${indent}`, 'gm'), '');
}

function startBridge() {
  const PYTHONPATH = [folder('.'), folder('../fixtures')].join(delimiter);
  const child = spawn(pythonPath, [folder('bridge.py')], { env: { ...process.env, PYTHONPATH, PYTHONUTF8: '1' } });
  const waiting = [];
  let log = '';
  // An idle bridge must not keep Node alive. It ends by itself when its input closes.
  const holdWhileBusy = () => {
    for (const handle of [child, child.stdin, child.stdout, child.stderr]) handle[waiting.length ? 'ref' : 'unref']();
  };
  const fail = (reason) => {
    if (bridge === started) bridge = undefined;
    for (const call of waiting.splice(0)) call.reject(new Error(`Python stopped: ${reason}\n${log}`));
  };
  child.on('error', fail).on('close', (code, signal) => fail(signal ?? `exit code ${code}`));
  child.stdin.on('error', fail);
  child.stderr.on('data', (text) => {
    log = (log + text).slice(-KEPT_LOG_CHARACTERS);
  });
  createInterface(child.stdout).on('line', (line) => {
    const { result, error } = JSON.parse(line);
    const call = waiting.shift();
    holdWhileBusy();
    if (error) call.reject(new Error(error));
    else call.resolve(result);
  });
  const started = {
    send: (request) =>
      new Promise((resolve, reject) => {
        waiting.push({ resolve, reject });
        holdWhileBusy();
        child.stdin.write(`${JSON.stringify(request)}\n`);
      }),
  };
  return started;
}
