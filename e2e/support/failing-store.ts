import { LanceError, MemoryStore } from '../../engine/index.ts';

/**
 * A copy of some files whose change number `failAt` fails, as on a full disk. With `how`:
 * - 'once': later changes work.
 * - 'late': the change takes effect and then reports a failure.
 * - 'dead': no later change works, as after a killed worker.
 */
export function failingStore(files, failAt, how) {
  const store = new MemoryStore(files);
  const state = { changes: 0, failed: false };
  const guard =
    (change) =>
    async (...args) => {
      const fails = state.changes++ === failAt || (state.failed && how === 'dead');
      if (!fails) return change(...args);
      state.failed = true;
      if (how === 'late') await change(...args);
      throw new LanceError('limit', 'The disk is full.');
    };
  const create = async (path) => {
    const sink = await MemoryStore.prototype.create.call(store, path);
    // On a disk, a file is there from its first byte.
    store.files.set(path, new Uint8Array(0));
    return { write: guard(sink.write), close: guard(sink.close), abort: () => store.delete(path) };
  };
  store.create = guard(create);
  for (const name of ['put', 'putIfAbsent', 'delete']) store[name] = guard(store[name].bind(store));
  return { store, state };
}
