import { setImmediate as nextTurn } from 'node:timers/promises';

/** Turns of the event loop without a new request, after which the reader is taken to be waiting. */
const IDLE_TURNS = 50;

/**
 * Counts the sequential round trips of `work` without a clock. `fetch` holds every request until the reader can
 * make no more, then answers them together: one trip. Code that `work` imports on demand must be loaded already.
 */
export async function countRoundTrips(work) {
  const realFetch = globalThis.fetch;
  const cost = { trips: 0, requests: 0, bytes: 0, log: [] };
  const held = [];
  globalThis.fetch = (input, init) => new Promise((resolve) => held.push({ input, init, resolve }));

  async function download({ input, init }) {
    const request = new Request(input, init);
    const response = await realFetch(request);
    const body = await response.arrayBuffer();
    cost.requests++;
    cost.bytes += body.byteLength;
    const range = request.headers.get('range') ?? '';
    cost.log.push(`${cost.trips}: ${request.method} ${new URL(request.url).pathname} ${range} ${body.byteLength} B`);
    return Object.defineProperty(new Response(body, response), 'url', { value: response.url });
  }

  async function answerHeld() {
    const requests = held.splice(0);
    const answers = requests.map(download);
    await Promise.allSettled(answers);
    for (const [index, { resolve }] of requests.entries()) resolve(answers[index]);
  }

  let isDone = false;
  const running = work().finally(() => {
    isDone = true;
  });
  running.catch(() => {}); // Awaited below.
  try {
    for (let idle = 0; !isDone; ) {
      const before = held.length;
      await nextTurn();
      idle = held.length === before ? idle + 1 : 0;
      if (isDone || idle < IDLE_TURNS || held.length === 0) continue;
      cost.trips++;
      await answerHeld();
      idle = 0;
    }
  } finally {
    globalThis.fetch = realFetch;
    // Reads ahead that nobody waited for cost bytes, but no trip.
    await answerHeld();
  }
  return { ...cost, result: await running };
}
