// A version exists from the moment its manifest does, and only one writer can make that file.
// Whoever loses the race builds the change anew on the winner's version, or finds that it no longer fits.
import { Transaction } from '../../../proto/generated/transaction.js';
import { isNotFound } from '../../errors.ts';
import { sleep } from '../../io/abort.ts';
import { sameBytes } from '../../io/same-bytes.ts';
import type { StoreOptions } from '../../io/store.ts';
import { hasFeature } from '../feature-flags.ts';
import type { Snapshot } from '../snapshot.ts';
import { HINT_PATH, hintBytes, manifestPath } from '../versions/manifest-name.ts';
import { checkOut, snapshotFrom } from './check-out.ts';
import { type Draft, encodeNextManifest } from './next-manifest.ts';
import type { PendingWrite } from './pending-write.ts';
import { TRANSACTIONS_FOLDER } from './read-transaction.ts';
import { checkWritable } from './writable.ts';
import { conflict } from './write-errors.ts';

const MAX_ATTEMPTS = 50;
const BACKOFF_MILLISECONDS = 10;

/** A store can fail after it has written the file, so a failure counts only once the file is known not to be ours. */
async function claim(write: PendingWrite, path: string, bytes: Uint8Array): Promise<boolean> {
  write.mayBeCommitted = true;
  try {
    write.mayBeCommitted = await write.store.putIfAbsent(path, bytes);
  } catch (error) {
    write.mayBeCommitted = await write.store.readAll(path).then(
      (stored) => sameBytes(stored, bytes),
      (failure) => (isNotFound(failure) ? false : Promise.reject(error)),
    );
    if (!write.mayBeCommitted) throw error;
  }
  return write.mayBeCommitted;
}

async function attempt(write: PendingWrite, newest: Snapshot, draft: Draft, signal?: AbortSignal) {
  const { message } = newest.manifest;
  const uuid = write.newUuid();
  const transaction = {
    bytes: Transaction.encode({ ...draft.operation, readVersion: newest.version, uuid }).finish(),
    file: hasFeature(message.writerFeatureFlags, 'no transaction files') ? '' : `${newest.version}-${uuid}.txn`,
  };
  if (transaction.file !== '') await write.put(`${TRANSACTIONS_FOLDER}/${transaction.file}`, transaction.bytes);
  const name = { version: newest.version + 1, naming: newest.location.manifest?.naming ?? 'v2' };
  const bytes = encodeNextManifest(message, draft, transaction);
  const manifest = { ...name, path: manifestPath(name), bytes, guessed: false, notices: [] };
  // Reading the manifest back first means that we never publish one that we cannot open.
  const next = await snapshotFrom(newest, manifest, signal);
  await write.checkAlive();
  signal?.throwIfAborted();
  if (!(await claim(write, manifest.path, bytes))) return undefined;
  // The version stands without its hint, and readers look past a stale one.
  await Promise.allSettled([write.store.put(HINT_PATH, hintBytes(name.version))]);
  return next;
}

/**
 * Makes one new version. `draftOn` gets the newest one, which may be later than `base`, and is called again after a
 * lost race. It throws a conflict if the change no longer fits, and gives undefined if nothing is left to do.
 */
export async function commit(
  write: PendingWrite,
  base: Snapshot,
  draftOn: (newest: Snapshot) => Promise<Draft | undefined> | Draft,
  { signal }: StoreOptions = {},
): Promise<Snapshot> {
  const dataFiles = write.fileCount;
  for (let attempts = 1; attempts <= MAX_ATTEMPTS; attempts++) {
    // Trying the version after `base` without looking could fill a gap that clean-up has left.
    const newest = await checkOut(base, { signal });
    checkWritable(newest);
    const draft = await draftOn(newest);
    const next = draft ? await attempt(write, newest, draft, signal) : newest;
    if (next) return next;
    await write.discard(dataFiles);
    await sleep(Math.random() * BACKOFF_MILLISECONDS * attempts, signal);
  }
  throw conflict(`Other writers came first ${MAX_ATTEMPTS} times in a row.`, 'Try again when the table is less busy.');
}
