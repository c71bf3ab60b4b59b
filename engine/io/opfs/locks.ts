// Web Locks. The browser lets go of them when a tab closes or a worker dies, so none can be left behind.

/** Held shared by whoever writes in a folder, and alone by whoever removes it. */
export const writerLock = (id: string) => `lancelet/use/${id}`;
/** Held alone while a file is moved into place, and shared while a small file is read. */
export const commitLock = (id: string) => `lancelet/commit/${id}`;
/** Held while a name is checked and taken. */
export const NAMES_LOCK = 'lancelet/names';

export function withShared<T>(name: string, work: () => Promise<T>): Promise<T> {
  return navigator.locks.request(name, { mode: 'shared' }, work);
}

/** Resolves to the function that lets go. */
export function holdShared(name: string): Promise<() => void> {
  return new Promise((granted, reject) => {
    withShared(name, () => new Promise<void>((release) => granted(release))).catch(reject);
  });
}

/** Resolves to undefined, having done nothing, if anyone holds the lock. */
export function ifUnused<T>(name: string, work: () => Promise<T>): Promise<T | undefined> {
  return navigator.locks.request(name, { ifAvailable: true }, (lock) => (lock ? work() : undefined));
}
