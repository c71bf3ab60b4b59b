// The column that is being added, and the checks that it still fits the table. All of it is plain data.

import { Field, LargeBinary, Utf8 } from 'apache-arrow';
import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { fieldFromArrow } from '../../arrow/from-arrow-type.ts';
import { nullArray } from '../../arrow/select.ts';
import { invalid } from '../../errors.ts';
import { EXTENSION_NAME } from '../../file/logical-type.ts';
import { isBlobV2, isOldBlob } from '../../file/write/blob-fields.ts';
import { storeJson, withStoredJson } from '../../file/write/jsonb-encode.ts';
import { assignFieldIds } from '../../file/write/schema-messages.ts';
import { checkStorable } from '../../file/write/storable.ts';
import { checkOut } from '../../table/commit/check-out.ts';
import { checkColumnNames, checkSchemaStillFits } from '../../table/commit/match-schema.ts';
import { nextFieldId } from '../../table/commit/next-manifest.ts';
import { newWriteId, PendingWrite, putMarker } from '../../table/commit/pending-write.ts';
import { checkWritable } from '../../table/commit/writable.ts';
import { conflict } from '../../table/commit/write-errors.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { stateOf } from '../compaction/changed-since.ts';

export interface NewColumn {
  /** In the name of each file that the task writes. */
  taskId: string;
  /** The version whose rows the parts are counted in. */
  readVersion: number;
  /** Tells this table from another that has the same version. */
  manifestDigest: string;
  /** As the table will have it. */
  field: LanceField;
  /** As the values come and are staged: without the metadata that makes blobs or chooses encodings. */
  valueField: LanceField;
  /** Why no row can be null, if so. */
  noNulls?: string;
}

const BLOB_MEMBERS = [new Field('data', new LargeBinary(), true), new Field('uri', new Utf8(), true)].map((member) =>
  fieldFromArrow(member),
);

function withoutMetadata(field: LanceField): LanceField {
  return { ...field, metadata: {}, children: field.children.map(withoutMetadata) };
}

/** Format 2.2 has only the newer kind of blob, a struct of the bytes and a URI. */
function asBlobV2(field: LanceField): LanceField {
  const { 'lance-encoding:blob': _, ...kept } = field.metadata;
  const metadata = { ...kept, [EXTENSION_NAME]: 'lance.blob.v2' };
  return { ...field, type: { kind: 'struct' }, logicalType: 'struct', metadata, children: BLOB_MEMBERS };
}

/** Staged values in the form that the table's field has. */
export function asStored({ field, valueField }: NewColumn, values: ArrayData): ArrayData {
  if (field.type.kind !== 'struct' || valueField.type.kind === 'struct') return storeJson(valueField, field, values);
  const { length, validity } = values;
  return { length, validity, children: [values, nullArray(BLOB_MEMBERS[1], length)] };
}

function digestOf({ manifest: { message } }: Snapshot): string {
  return `${message.timestamp?.seconds}.${message.timestamp?.nanos} ${message.transactionFile}`;
}

export function describeColumn(snapshot: Snapshot, given: LanceField): NewColumn {
  const { format } = checkWritable(snapshot);
  checkColumnNames([given]);
  if (snapshot.fields.some(({ name }) => name === given.name)) {
    throw invalid(`The table already has a column "${given.name}". Choose another name.`);
  }
  const isBytes = given.type.kind === 'binary' && (isOldBlob(given) || isBlobV2(given));
  const declared = isBytes && format === '2.2' ? asBlobV2(given) : withStoredJson(given);
  const [field] = assignFieldIds([declared], nextFieldId(snapshot.manifest.message));
  checkStorable([field], format);
  const [valueField] = assignFieldIds([withoutMetadata(given)], 1);
  const column = {
    taskId: newWriteId(),
    readVersion: snapshot.version,
    manifestDigest: digestOf(snapshot),
    field,
    valueField,
  };
  if (!field.nullable) return { ...column, noNulls: 'is not nullable' };
  const isOldStruct = format === '2.0' && field.type.kind === 'struct';
  return isOldStruct ? { ...column, noNulls: 'is a struct, which format 2.0 cannot make null' } : column;
}

/** The version that a task counts rows in, from any version of its table. */
export async function baseOf(open: Snapshot, column: NewColumn, signal?: AbortSignal): Promise<Snapshot> {
  const { readVersion: version, manifestDigest, taskId } = column;
  if (!/^[\da-f]{16}$/.test(taskId)) throw invalid('This is no add-column task. Start one.');
  const base = open.version === version ? open : await checkOut(open, { version, signal });
  if (digestOf(base) === manifestDigest) return base;
  throw invalid('The task belongs to another dataset. Open the one that it was started on.');
}

/** A new index, tag or config leaves the rows alone, and so does no harm. */
export function checkUnchanged(base: Snapshot, newest: Snapshot, { field }: NewColumn): void {
  if (newest === base) return;
  const isSame =
    newest.fields.length === base.fields.length &&
    nextFieldId(newest.manifest.message) <= field.id &&
    newest.fragments.length === base.fragments.length &&
    newest.fragments.every((fragment, i) => stateOf(fragment) === stateOf(base.fragments[i]));
  if (!isSame) {
    const problem = `The table's rows or columns changed between versions ${base.version} and ${newest.version}.`;
    throw conflict(problem, `Start adding "${field.name}" again on the newest version.`);
  }
  checkSchemaStillFits(base.manifest.declaredFields, newest);
}

/** One step of the task, on whichever worker. It renews the task's marker, and removes its own files if it fails. */
export async function writeStep<T>(base: Snapshot, { taskId }: NewColumn, work: (write: PendingWrite) => Promise<T>) {
  const { store } = checkWritable(base);
  const write = new PendingWrite(store, taskId);
  try {
    await putMarker(store, taskId, { startedAt: Date.now(), needsVersion: base.version });
    return await work(write);
  } catch (error) {
    if (!write.mayBeCommitted) await write.discard();
    throw error;
  }
}
