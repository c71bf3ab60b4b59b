// Opens a data file by its path in the manifest, and finds the field behind each of its columns.
import type { ArrayData, RowRange } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { invalid, LanceError } from '../../errors.ts';
import { runDecodeJob } from '../../file/decode-job.ts';
import { isBlob, readField } from '../../file/read-types.ts';
import type { ColumnIndices, DataFileReader } from '../../file/reader.ts';
import { isPackedStruct, isStoredWhole } from '../../file/schema.ts';
import type { ReadContext } from '../../io/file-handle.ts';
import type { Fragment, FragmentFile } from '../../table/fragment.ts';
import { columnIndicesOf } from '../../table/fragment-reader.ts';
import type { Snapshot } from '../../table/snapshot.ts';

export interface InspectOptions {
  signal?: AbortSignal;
}

export interface ColumnOwner {
  /** From the top-level field down to the column's own. */
  path: LanceField[];
  field: LanceField;
  /** What the reader needs to find the fields of `path`. */
  columns: ColumnIndices;
  isDead: boolean;
  /** False for a column that the schema does not name, such as the bytes of a string in early 2.0 files. */
  isOwn: boolean;
}

export interface StoredFile {
  fragment: Fragment;
  file: FragmentFile;
  reader: DataFileReader;
  context: ReadContext;
  ownerOf(column: number): ColumnOwner;
}

function ownersAmong(fields: readonly LanceField[], columns: ColumnIndices, isDead: boolean): Map<number, ColumnOwner> {
  const owners = new Map<number, ColumnOwner>();
  const visit = (field: LanceField, parents: LanceField[]) => {
    const path = [...parents, field];
    const index = columns.get(field.id);
    if (index !== undefined) owners.set(index, { path, field, columns, isDead, isOwn: true });
    if (index === undefined || !isStoredWhole(field)) for (const child of field.children) visit(child, path);
  };
  for (const field of fields) visit(field, []);
  return owners;
}

export function nameOf({ path }: ColumnOwner): string {
  return path.map((field) => field.name).join('.');
}

/** The top-level field with only the members that lead to the column. A map with half its entries is a list. */
export function prunedRoot({ path }: ColumnOwner): LanceField {
  return path.reduceRight((child, parent) => ({
    ...parent,
    type: parent.type.kind === 'map' ? { kind: 'list', large: false } : parent.type,
    children: [child],
  }));
}

/** The values of a column's own field within some rows of the fragment. */
export async function readOwnValues(
  { reader, ownerOf, context }: StoredFile,
  column: number,
  rows: RowRange[],
): Promise<ArrayData> {
  const owner = ownerOf(column);
  const root = await runDecodeJob(await reader.schedule(prunedRoot(owner), owner.columns, rows, context));
  return owner.path.slice(1).reduce((data) => data.children?.[0] ?? data, root);
}

export async function openFragmentFile(
  snapshot: Snapshot,
  fragment: Fragment,
  file: FragmentFile,
  { signal }: InspectOptions,
): Promise<StoredFile> {
  const reader = await snapshot.files.openData(file, 0, signal);
  const live = ownersAmong(snapshot.fields, columnIndicesOf(file), false);
  let written: Map<number, ColumnOwner> | undefined;
  const asWritten = (column: number) => {
    if (!written) {
      const { fields, columns } = reader.schema();
      written = ownersAmong(
        fields.map((field) => readField(field, reader.format === '0.1')),
        columns,
        true,
      );
    }
    return written.get(column);
  };
  const ownerOf = (column: number): ColumnOwner => {
    for (let index = column; index >= 0; index--) {
      const owner = live.get(index) ?? asWritten(index);
      if (!owner) continue;
      const { id, name } = owner.field;
      // The members of these may have changed since the file was written.
      const mayDiffer = reader.format !== '0.1' && (isPackedStruct(owner.field) || isBlob(owner.field));
      const field = mayDiffer ? { ...(asWritten(index) ?? owner).field, id, name } : owner.field;
      return { ...owner, field, path: [...owner.path.slice(0, -1), field], isOwn: index === column };
    }
    throw invalid(`${file.path} has no column ${column}. Choose one that its map shows.`);
  };
  return { fragment, file, reader, ownerOf, context: { signal, priority: 0, label: 'inspector', keep: true } };
}

export async function openStoredFile(snapshot: Snapshot, path: string, options: InspectOptions): Promise<StoredFile> {
  for (const fragment of snapshot.fragments) {
    const file = fragment.files.find((candidate) => candidate.path === path);
    if (file) return openFragmentFile(snapshot, fragment, file, options);
  }
  const message = `Version ${snapshot.version} has no data file "${path}". Give a path from its fragments.`;
  throw new LanceError('not-found', message, { file: path });
}
