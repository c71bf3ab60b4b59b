// `npm run fuzz [-- --count N --from SEED]` damages small datasets, once for each seed.
// A case must end in valid Arrow data or a LanceError. A failure repeats with `--from SEED --count 1`.
import { register } from 'node:module';
import { parseArgs } from 'node:util';
import { isMainThread, Worker } from 'node:worker_threads';

const MiB = 2 ** 20;
/** Of processor time, so that a busy machine does not count as a hang. */
const MAX_CASE_SECONDS = 10;
/** One buffer may reach the engine's limit of 1 GiB. */
const MAX_RESIDENT_BYTES = 2048 * MiB;
const MAX_HEAP_MB = 512;
const CHECK_INTERVAL_MS = 100;
const REPORT_EVERY = 10_000;

const sharedCounters = (length) => new Int32Array(new SharedArrayBuffer(length * 4));
const processorSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

/** Resolves when the worker has run its cases, or with the reason why one of them stopped it. */
function runWorker(progress, end, fail) {
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { progress, end },
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
  });
  let problem;
  let watched = { seed: progress.seed[0], since: processorSeconds() };
  const watch = setInterval(() => {
    const seed = progress.seed[0];
    if (Math.floor(seed / REPORT_EVERY) > Math.floor(watched.seed / REPORT_EVERY)) console.log(`At seed ${seed}`);
    if (seed !== watched.seed || !progress.started[0]) watched = { seed, since: processorSeconds() };
    if (processorSeconds() - watched.since > MAX_CASE_SECONDS) problem ??= 'it hangs';
    if (process.memoryUsage.rss() > MAX_RESIDENT_BYTES) problem ??= 'it takes too much memory';
    if (problem) worker.terminate();
  }, CHECK_INTERVAL_MS);
  worker.on('message', fail);
  worker.on('error', (error) => {
    problem ??= error.stack;
  });
  return new Promise((resolve) => {
    worker.on('exit', () => {
      clearInterval(watch);
      resolve(problem ?? (progress.seed[0] < end ? 'it waits for ever' : undefined));
    });
  });
}

async function main() {
  const options = { count: { type: 'string', default: '100000' }, from: { type: 'string', default: '0' } };
  const { count, from } = parseArgs({ options }).values;
  if (!/^\d{1,9}$/.test(count) || !/^\d{1,9}$/.test(from)) throw new Error('--count and --from take whole numbers.');
  const end = Number(from) + Number(count);
  const progress = { seed: sharedCounters(1), started: sharedCounters(1), outcomes: sharedCounters(2) };
  let failures = 0;
  const fail = (report) => {
    failures++;
    console.log(`FAILED seed ${report}`);
  };
  for (progress.seed[0] = Number(from); progress.seed[0] < end; progress.seed[0]++) {
    progress.started[0] = 0;
    const problem = await runWorker(progress, end, fail);
    if (problem && !progress.started[0]) throw new Error(`The fixtures did not load: ${problem}`);
    if (problem) fail(`${progress.seed[0]}: ${problem}`);
  }
  const [data, refused] = progress.outcomes;
  console.log(`${count} mutations: ${data} gave data, ${refused} a LanceError, ${failures} failed.`);
  process.exitCode = failures > 0 ? 1 : 0;
}

if (isMainThread) await main();
else {
  register('../../bench/support/typescript-hooks.mjs', import.meta.url);
  await import('./cases.ts');
}
