// Builds the bytes of a version's manifest from the one before it. What we do not know is carried over.
import { version as packageVersion } from '../../../package.json' with { type: 'json' };
import * as proto from '../../../proto/generated/table.js';
import type { Transaction } from '../../../proto/generated/transaction.js';
import { encodeText } from '../../arrow/text/byte-text.ts';
import { concatBytes } from '../../io/concat-bytes.ts';
import { type Feature, flagOf } from '../feature-flags.ts';
import { MANIFEST_FOOTER_BYTES } from '../manifest.ts';

export type FragmentMessage = proto.DataFragment.$Properties;

/** The next version, as a change to the newest one. */
export interface Draft {
  operation: Transaction.$Properties;
  /** Replaces these fields of the manifest. */
  changes: proto.Manifest.$Properties;
  /** What the changes apply to; the newest manifest by default. */
  from?: proto.Manifest;
  indices: proto.IndexMetadata.$Properties[];
}

/** A changed copy of a message. A plain spread would lose the fields that we do not know, which are not enumerable. */
export function amend<T extends { $unknowns?: Uint8Array[] }>(message: T, changes: Partial<T>): T {
  return { ...message, $unknowns: message.$unknowns, ...changes };
}

const maskOf = (...features: Feature[]) => features.reduce((mask, feature) => mask | flagOf(feature), 0n);

/** Once set they stay, through overwrites and restores too. */
const STICKY = maskOf(
  'mixed file versions',
  'tagged fragment reuse index',
  'managed blobs',
  'field ids never reused',
  'zone-map seeds',
);
const DELETIONS = maskOf('deletion files', 'inline deletions');
const INDICES = maskOf(
  'covering indices',
  'independent covering fields',
  'fragment reuse with stable row ids',
  'address-based indices with stable row ids',
);
const FOOTER_END = [0, 0, 2, 0, ...encodeText('LANC')];

/** An id names one set of rows for all time, so the count never goes back. */
export function nextFragmentId({ maxFragmentId, fragments }: proto.Manifest.$Properties): number {
  return (fragments ?? []).reduce((max, { id = 0 }) => Math.max(max, id), maxFragmentId ?? -1) + 1;
}

/** Dropped columns keep their ids for as long as a data file lists them. */
export function nextFieldId({ maxAllocatedFieldId, fields, fragments }: proto.Manifest.$Properties): number {
  let max = (fields ?? []).reduce((highest, { id = 0 }) => Math.max(highest, id), maxAllocatedFieldId ?? -1);
  for (const { files = [] } of fragments ?? []) {
    for (const file of files) for (const id of file.fields ?? []) max = Math.max(max, id);
  }
  return max + 1;
}

function flagsOf(own: bigint, newest: bigint, { fragments = [] }: proto.Manifest.$Properties, hasIndices: boolean) {
  let flags = (own & ~DELETIONS & ~(hasIndices ? 0n : INDICES)) | (newest & STICKY);
  if (fragments.some(({ deletionFile }) => deletionFile)) flags |= flagOf('deletion files');
  if (fragments.some(({ deletionFile }) => deletionFile?.inlineBitmap)) flags |= flagOf('inline deletions');
  return flags;
}

function section(message: Uint8Array): Uint8Array {
  const length = new Uint8Array(4);
  new DataView(length.buffer).setUint32(0, message.length, true);
  return concatBytes([length, message]);
}

export function encodeNextManifest(
  newest: proto.Manifest,
  { changes, from = newest, indices }: Draft,
  transaction: { bytes: Uint8Array; file: string },
): Uint8Array {
  const next = amend<proto.Manifest.$Properties>(from, changes);
  const hasIndices = indices.length > 0;
  const indexSection = hasIndices ? section(proto.IndexSection.encode({ indices }).finish()) : new Uint8Array(0);
  const head = concatBytes([indexSection, section(transaction.bytes)]);
  const fragmentIds = Math.max(nextFragmentId(newest), nextFragmentId(next));
  const now = Date.now();
  const message = proto.Manifest.encode({
    ...next,
    version: newest.version + 1,
    versionAuxData: 0,
    tag: '',
    timestamp: { seconds: Math.floor(now / 1000), nanos: (now % 1000) * 1e6 },
    writerVersion: { library: 'lancelet', version: packageVersion },
    readerFeatureFlags: flagsOf(next.readerFeatureFlags ?? 0n, newest.readerFeatureFlags, next, hasIndices),
    writerFeatureFlags: flagsOf(next.writerFeatureFlags ?? 0n, newest.writerFeatureFlags, next, hasIndices),
    maxFragmentId: fragmentIds > 0 ? fragmentIds - 1 : null,
    maxAllocatedFieldId:
      newest.maxAllocatedFieldId === null ? null : Math.max(nextFieldId(newest), nextFieldId(next)) - 1,
    nextRowId: Math.max(newest.nextRowId, next.nextRowId ?? 0),
    indexSection: hasIndices ? 0 : null,
    transactionFile: transaction.file,
    // Every release that knows inline transactions reads the older field.
    oldTransactionSection: indexSection.length,
    transactionSection: null,
  }).finish();
  const footer = new Uint8Array(MANIFEST_FOOTER_BYTES);
  new DataView(footer.buffer).setBigUint64(0, BigInt(head.length), true);
  footer.set(FOOTER_END, 8);
  return concatBytes([head, section(message), footer]);
}
