import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
/** So that no contender pays for what the one before it left behind. */
const collectGarbage = runInNewContext('gc');

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 7);
/** A slow contender drops out once it has used this long, so that a whole run stays within minutes. */
const PATIENCE_MILLISECONDS = 2000;
const FEWEST_ROUNDS = 3;
/** One that is this many times slower than the first contender needs no second sample to be placed. */
const FAR_BEHIND = 3;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A contender that is timed here. One that runs in another process returns `{ milliseconds, result }` by itself. */
export const timed = (work) => async () => {
  const start = performance.now();
  const result = await work();
  return { milliseconds: performance.now() - start, result };
};

/**
 * Runs contenders in turns, so that a busy spell hits them all, and gives each one's median milliseconds.
 * A first round warms up and is not counted; `check(result, name)` sees its results.
 */
export async function race(contenders, { check = undefined, rounds = ROUNDS } = {}) {
  const entries = Object.entries(contenders).map(([name, run]) => ({ name, run, samples: [], spent: 0 }));
  for (const { name, run } of entries) {
    const { result } = await run();
    await check?.(result, name);
  }
  for (let round = 0; round < rounds; round++) {
    for (const entry of entries) {
      const isPlaced = round >= FEWEST_ROUNDS || entry.spent > FAR_BEHIND * entries[0].spent;
      if (isPlaced && entry.spent > PATIENCE_MILLISECONDS) continue;
      collectGarbage();
      const { milliseconds } = await entry.run();
      entry.samples.push(milliseconds);
      entry.spent += milliseconds;
    }
  }
  return Object.fromEntries(entries.map(({ name, samples }) => [name, median(samples)]));
}
