// A write announces itself with a marker, and puts its id in the name of each file that it makes.
// So clean-up can tell the leftovers of a write that died from the files of one that has yet to commit.

import { encodeText } from '../../arrow/text/byte-text.ts';
import { LanceError } from '../../errors.ts';
import { hasLocalFiles } from '../../io/open-store.ts';
import type { FileSink, Store, WritableStore } from '../../io/store.ts';
import { randomUuid } from '../../io/uuid.ts';
import { readJson } from '../versions/json-file.ts';

export const WRITES_FOLDER = '_writes';

export interface WriteMarker {
  /** In milliseconds since 1970. */
  startedAt: number;
  /** The writer holds a Web Lock, which the browser releases when its tab or worker dies. */
  locked?: boolean;
  /** A version that the write needs, and that clean-up therefore spares. */
  needsVersion?: number;
  /** Clean-up has begun to remove the write's files. */
  abandoned?: boolean;
}

export const markerPath = (id: string) => `${WRITES_FOLDER}/${id}.json`;
export const lockName = (id: string) => `lancelet-write-${id}`;

/** Locks prove nothing where other processes or machines can write too. */
export function locksFor(store: Store): LockManager | undefined {
  return store.remote || hasLocalFiles() ? undefined : globalThis.navigator?.locks;
}

export function putMarker(store: WritableStore, id: string, marker: WriteMarker): Promise<void> {
  return store.put(markerPath(id), encodeText(JSON.stringify(marker)));
}

/** 16 hexadecimal digits, which are valid as the end of a UUID. */
export function newWriteId(): string {
  return randomUuid().replaceAll('-', '').slice(16);
}

/** The id in a file's name. For a file of another writer it is some digits that no marker has. */
export function writeIdIn(path: string): string | undefined {
  const deletionId = /^_deletions\/\d+-\d+-(\d+)\./.exec(path)?.[1];
  if (deletionId !== undefined) return BigInt(deletionId).toString(16).padStart(16, '0');
  return /^(?:data\/[01]{24}|_transactions\/\d+[\da-f]{16})([\da-f]{16})/.exec(path.replaceAll('-', ''))?.[1];
}

const randomDigits = (count: number, radix: number) =>
  Array.from(crypto.getRandomValues(new Uint8Array(count)), (byte) => (byte % radix).toString(radix)).join('');

export class PendingWrite {
  /** Set while a manifest may name our files, which must then stay whatever happens. */
  mayBeCommitted = false;
  private readonly paths = new Set<string>();

  constructor(
    readonly store: WritableStore,
    readonly id: string,
  ) {}

  /** Lance starts a name with binary digits, which spreads the files over an object store's partitions. */
  newDataFileName(): string {
    return `${randomDigits(24, 2)}${this.id}${randomDigits(10, 16)}.lance`;
  }

  newUuid(): string {
    return `${randomUuid().slice(0, 18)}-${this.id.slice(0, 4)}-${this.id.slice(4)}`;
  }

  create(path: string): Promise<FileSink> {
    this.paths.add(path);
    return this.store.create(path);
  }

  put(path: string, bytes: Uint8Array): Promise<void> {
    this.paths.add(path);
    return this.store.put(path, bytes);
  }

  /** The files made so far. Pass a count of them to `discard` to keep that many. */
  get fileCount(): number {
    return this.paths.size;
  }

  /** Resolves to false if a file would not go. It never rejects, since the failure that led here matters more. */
  async discard(keep = 0): Promise<boolean> {
    const paths = [...this.paths].slice(keep);
    const outcomes = await Promise.allSettled(
      paths.map((path) => this.store.delete(path).then(() => this.paths.delete(path))),
    );
    return outcomes.every(({ status }) => status === 'fulfilled');
  }

  async checkAlive(): Promise<void> {
    const marker = await readJson(this.store, markerPath(this.id), {});
    if (marker && !marker.abandoned) return;
    const message = 'A clean-up took this write for abandoned and removed its files. Nothing was changed. Start again.';
    throw new LanceError('conflict', message, { file: markerPath(this.id) });
  }

  /** A marker that stays is harmless, and clean-up removes it. */
  async removeMarker(): Promise<void> {
    await Promise.allSettled([this.store.delete(markerPath(this.id))]);
  }
}

/** Runs a write, and removes its files if it fails. */
export async function withPendingWrite<T>(
  store: WritableStore,
  work: (write: PendingWrite) => Promise<T>,
  needsVersion?: number,
): Promise<T> {
  const write = new PendingWrite(store, newWriteId());
  const locks = locksFor(store);
  const run = async () => {
    try {
      await putMarker(store, write.id, { startedAt: Date.now(), locked: locks !== undefined, needsVersion });
      const result = await work(write);
      await write.removeMarker();
      return result;
    } catch (error) {
      if (!write.mayBeCommitted && (await write.discard())) await write.removeMarker();
      throw error;
    }
  };
  return locks ? locks.request(lockName(write.id), run) : run();
}
