import { Transaction } from '../../../proto/generated/transaction.js';
import { parseAt } from '../../errors.ts';
import type { Store, StoreOptions } from '../../io/store.ts';
import { unlessAbsent } from '../../io/store-errors.ts';
import { LIMITS } from '../../limits.ts';
import { type Manifest, sectionAt } from '../manifest.ts';

export const TRANSACTIONS_FOLDER = '_transactions';

/**
 * What made a version, from its manifest or else from its own file in `store`, which holds `_versions`.
 * Undefined where neither is left. Its `operation` is undefined for one that is newer than we are.
 */
export async function readTransaction(
  store: Store,
  { path, bytes, message }: Manifest,
  { signal }: StoreOptions = {},
): Promise<Transaction | undefined> {
  const offset = message.transactionSection ?? message.oldTransactionSection;
  if (offset !== null) return parseAt({ file: path, offset }, () => Transaction.decode(sectionAt(bytes, offset)));
  if (message.transactionFile === '') return undefined;
  const file = `${TRANSACTIONS_FOLDER}/${message.transactionFile}`;
  const stored = await unlessAbsent(store.readAll(file, { signal, maxBytes: LIMITS.metadataBytes.max }));
  return stored && parseAt({ file }, () => Transaction.decode(stored));
}
