import { expose, transfer, wrap } from 'comlink';
import { expect, onTestFinished, test } from 'vitest';
import { corrupt, LanceError } from '../engine/errors.ts';
import { connect } from './connection.ts';
import { createHost } from './host.ts';

function connectTo(module, { answer = undefined, crashed = undefined } = {}) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const snapshot = {
    version: 3,
    fragments: [{}, {}],
    notices: [],
    location: {},
    queue: { totals: { requests: 2, bytes: 9 } },
  };
  const parts = { page: wrap(port2), openSource: async () => ({ snapshot }), loadEndpoint: async () => module };
  expose(createHost(parts), port2);
  return connect(port1, answer, crashed);
}

const waitForAbort = ({ signal, progress }) =>
  new Promise((_, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    progress('waiting');
  });

test('an error keeps its class, code, file and offset', async () => {
  const worker = connectTo({
    fail: () => Promise.reject(corrupt('a bad page', { file: 'data/a.lance', offset: 2 ** 33 })),
  });
  const error = await worker
    .endpoint('any')
    .fail()
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(LanceError);
  expect(error).toMatchObject({ code: 'corrupt', file: 'data/a.lance', offset: 2 ** 33 });
  expect(error.message).toContain('a bad page');
});

test('every progress report arrives before the result, and buffers move without a copy', async () => {
  const bytes = new Uint8Array(8).fill(7);
  function work({ progress }, count) {
    for (let step = 0; step < count; step++) progress(step);
    return transfer(bytes, [bytes.buffer]);
  }
  const reports = [];
  const result = await connectTo({ work })
    .endpoint('any', { onProgress: (step) => reports.push(step) })
    .work(3);
  expect(reports).toEqual([0, 1, 2]);
  expect([result[7], bytes.length]).toEqual([7, 0]);
});

test('aborting a call aborts its signal in the worker', async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  await expect(connectTo({ waitForAbort }).endpoint('any', options).waitForAbort()).rejects.toMatchObject({
    name: 'AbortError',
  });
});

test('a dataset reports its traffic, and closing it ends its calls', async () => {
  const worker = connectTo({ waitForAbort, version: ({ dataset }) => dataset.snapshot.version });
  const controller = new AbortController();
  const traffic = [];
  const dataset = await worker.open({}, { signal: controller.signal, onTraffic: (totals) => traffic.push(totals) });
  expect([dataset.fragmentCount, await dataset.endpoint('any').version()]).toEqual([2, 3]);
  await expect.poll(() => traffic, { timeout: 30_000 }).toEqual([{ requests: 2, bytes: 9 }]);
  const waiting = dataset.endpoint('any', { onProgress: () => controller.abort() }).waitForAbort();
  await expect(waiting).rejects.toMatchObject({ name: 'AbortError' });
  await expect(dataset.endpoint('any').version()).rejects.toMatchObject({ name: 'AbortError' });
  await expect(worker.endpoint('any').version()).rejects.toMatchObject({ code: 'invalid-input' });
});

test('the worker can ask the page', async () => {
  const answer = async (kind, { title }) => `${kind} ${title}`;
  const worker = connectTo({ check: ({ ask }) => ask('confirm', { title: 'this' }) }, { answer });
  expect(await worker.endpoint('any').check()).toBe('confirm this');
});

test('a dead worker fails what waits for it', async () => {
  const crash = new AbortController();
  const waiting = connectTo({ waitForAbort }, { crashed: crash.signal }).endpoint('any').waitForAbort();
  crash.abort(new Error('gone'));
  await expect(waiting).rejects.toThrow('gone');
});
