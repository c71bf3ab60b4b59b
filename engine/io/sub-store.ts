import { checkPath, joinPath, trimSlashes } from './paths.ts';
import { isWritable, type Store, type WritableStore } from './store.ts';

/** The files under one folder of a store. It is writable if the store is. */
export function subStore(store: WritableStore, prefix: string): WritableStore;
export function subStore(store: Store, prefix: string): Store;
export function subStore(store: Store, prefix: string): Store {
  const folder = checkPath(trimSlashes(prefix));
  if (folder === '') return store;
  const at = (path: string) => joinPath(folder, path);
  const reader: Store = {
    location: joinPath(store.location, folder),
    remote: store.remote,
    ignoresRange: () => store.ignoresRange?.() ?? false,
    read: (path, start, end, options) => store.read(at(path), start, end, options),
    readAll: (path, options) => store.readAll(at(path), options),
    size: (path, options) => store.size(at(path), options),
    list: async (directory, options) => store.list?.(at(directory), options),
  };
  if (!isWritable(store)) return reader;
  const writer: WritableStore = {
    ...reader,
    create: (path) => store.create(at(path)),
    put: (path, bytes) => store.put(at(path), bytes),
    putIfAbsent: (path, bytes) => store.putIfAbsent(at(path), bytes),
    delete: (path) => store.delete(at(path)),
  };
  return writer;
}
