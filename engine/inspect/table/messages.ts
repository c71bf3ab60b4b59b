// A version's manifest and transaction as JSON.
import { decodeValidText, hexText } from '../../arrow/text/byte-text.ts';
import { readTransaction } from '../../table/commit/read-transaction.ts';
import { indicesOf } from '../../table/manifest.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import type { InspectOptions } from '../file/stored-file.ts';
import { manifestAt } from './history.ts';

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
export type MessageKind = 'manifest' | 'transaction';

/** Bytes become hex, or text within metadata. 64-bit ids and flags become strings. Empty lists and maps are left out. */
function toJson(value: unknown, isMetadata = false): Json {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Uint8Array) return (isMetadata ? decodeValidText(value) : undefined) ?? `0x${hexText(value)}`;
  if (Array.isArray(value)) return value.map((item) => toJson(item));
  if (typeof value !== 'object' || value === null) return value as Json;
  const entries = Object.entries(value).map(([key, member]): [string, Json] => [
    key,
    toJson(member, isMetadata || /metadata$/i.test(key)),
  ]);
  return Object.fromEntries(
    entries.filter(([, json]) => typeof json !== 'object' || (json && Object.keys(json).length > 0)),
  );
}

/** Null for a transaction that is no longer there. */
export async function inspectMessage(
  snapshot: Snapshot,
  version: number,
  kind: MessageKind,
  options: InspectOptions = {},
): Promise<Json> {
  const manifest = await manifestAt(snapshot, version, options);
  if (kind === 'manifest') return toJson({ ...manifest.message, indices: indicesOf(manifest) });
  const transaction = await readTransaction(snapshot.location.store, manifest, options);
  return transaction ? toJson({ operation: transaction.operation ?? 'unknown', ...transaction }) : null;
}
