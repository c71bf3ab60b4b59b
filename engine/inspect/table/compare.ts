// What differs between two versions, from their manifests.
import type { LanceField } from '../../arrow/field.ts';
import { type Fragment, liveRows } from '../../table/fragment.ts';
import { indicesOf } from '../../table/manifest.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import type { InspectOptions } from '../file/stored-file.ts';
import { type FragmentSizes, fragmentSizes } from './fragments.ts';
import { snapshotAt } from './history.ts';

export interface SchemaChange {
  kind: 'added' | 'removed' | 'renamed' | 'retyped' | 'metadata';
  name: string;
  before?: string;
  after?: string;
}

/** `only`: the other version lacks the fragment. `files` and `deletions`: it has others of those. */
export type FragmentState = 'same' | 'only' | 'files' | 'deletions';

export interface ComparedVersion {
  version: number;
  rows: number;
  bytes?: number;
  fragments: FragmentSizes;
  states: FragmentState[];
  /** Live rows in the fragments, and bytes in the files, that the other version lacks. */
  ownRows: number;
  ownBytes: number;
  ownIndices: string[];
}

export interface Comparison {
  before: ComparedVersion;
  after: ComparedVersion;
  schema: SchemaChange[];
  /** Newly deleted within the fragments that both have; negative after a restore. */
  deletedRows: number;
}

interface Named {
  name: string;
  field: LanceField;
}

function namedFields(fields: readonly LanceField[], prefix = ''): Named[] {
  return fields
    .filter(({ id }) => id >= 0)
    .flatMap((field) => [
      { name: prefix + field.name, field },
      ...namedFields(field.children, `${prefix}${field.name}.`),
    ]);
}

const typeText = ({ logicalType, nullable }: LanceField) => (nullable ? logicalType : `${logicalType} not null`);
const metadataText = ({ metadata }: LanceField) => JSON.stringify(Object.entries(metadata).sort());

/** A cast gives a field a new id and a rename a new name, so fields are paired by name and then by id. */
function schemaChanges(before: Named[], after: Named[], sharesFiles: boolean): SchemaChange[] {
  const byName = new Map(before.map((old) => [old.name, old]));
  const names = new Set(after.map(({ name }) => name));
  const unpaired = new Map(before.filter(({ name }) => !names.has(name)).map((old) => [old.field.id, old]));
  const changes: SchemaChange[] = [];
  for (const { name, field } of after) {
    // An overwrite numbers its fields afresh.
    const old = byName.get(name) ?? (sharesFiles ? unpaired.get(field.id) : undefined);
    if (!old) {
      changes.push({ kind: 'added', name, after: typeText(field) });
      continue;
    }
    if (old.name !== name) unpaired.delete(field.id);
    if (old.field.name !== field.name) changes.push({ kind: 'renamed', name, before: old.name, after: name });
    if (typeText(old.field) !== typeText(field))
      changes.push({ kind: 'retyped', name, before: typeText(old.field), after: typeText(field) });
    if (metadataText(old.field) !== metadataText(field)) changes.push({ kind: 'metadata', name });
  }
  for (const { name, field } of unpaired.values()) changes.push({ kind: 'removed', name, before: typeText(field) });
  return changes;
}

/** The same fragment in another version. An overwrite reuses ids, so they must share a file too. */
function twinFinder({ fragments }: Snapshot): (fragment: Fragment) => Fragment | undefined {
  const byId = new Map(fragments.map((fragment) => [fragment.id, fragment]));
  return ({ id, files }) => {
    const twin = byId.get(id);
    return twin?.files.some((other) => files.some((file) => file.path === other.path)) ? twin : undefined;
  };
}

function describeSide(own: Snapshot, other: Snapshot): ComparedVersion {
  const twinOf = twinFinder(other);
  const indexNames = ({ manifest }: Snapshot) => new Set(indicesOf(manifest).map(({ name }) => name));
  const otherIndices = indexNames(other);
  let ownRows = 0;
  let ownBytes = 0;
  const states = own.fragments.map((fragment): FragmentState => {
    const twin = twinOf(fragment);
    const ownFiles = fragment.files.filter(({ path }) => !twin?.files.some((file) => file.path === path));
    for (const { bytes } of ownFiles) ownBytes += bytes;
    if (!twin) {
      ownRows += liveRows(fragment);
      return 'only';
    }
    if (ownFiles.length > 0 || twin.files.length !== fragment.files.length) return 'files';
    return twin.deletedRows === fragment.deletedRows && twin.deletions?.path === fragment.deletions?.path
      ? 'same'
      : 'deletions';
  });
  const { version, rowCount: rows, dataBytes: bytes } = own;
  const ownIndices = [...indexNames(own)].filter((name) => !otherIndices.has(name));
  return { version, rows, bytes, fragments: fragmentSizes(own.fragments), states, ownRows, ownBytes, ownIndices };
}

export async function compareVersions(
  snapshot: Snapshot,
  beforeVersion: number,
  afterVersion: number,
  options: InspectOptions = {},
): Promise<Comparison> {
  const [old, now] = await Promise.all([beforeVersion, afterVersion].map((at) => snapshotAt(snapshot, at, options)));
  const before = describeSide(old, now);
  const after = describeSide(now, old);
  const sharesFiles = after.states.some((state) => state !== 'only');
  return {
    before,
    after,
    schema: schemaChanges(namedFields(old.fields), namedFields(now.fields), sharesFiles),
    deletedRows: before.rows - before.ownRows - (after.rows - after.ownRows),
  };
}
