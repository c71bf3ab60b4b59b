import { corrupt, LanceError } from '../../errors.ts';
import { listAll } from '../../io/listing.ts';
import { decodePath } from '../../io/paths.ts';
import type { Store, StoreOptions } from '../../io/store.ts';
import { mapAhead } from '../read-ahead.ts';
import { refusalOf } from './find-manifest.ts';
import { asObject, type JsonObject, readJson } from './json-file.ts';
import { isVersion } from './manifest-name.ts';
import { readPublishedIndex } from './published-index.ts';

export interface Tag {
  name: string;
  version: number;
  /** Absent for the main branch. */
  branch?: string;
  createdAt?: string;
  metadata: Record<string, string>;
}

export interface Branch {
  name: string;
  /** Absent for the main branch. */
  parentBranch?: string;
  parentVersion: number;
  createdAt?: string;
  metadata: Record<string, string>;
}

const READS_AT_ONCE = 16;

type RefKind = 'tags' | 'branches';

const text = (value: unknown) => (typeof value === 'string' ? value : undefined);
const otherThanMain = (branch: unknown) => (branch === 'main' ? undefined : text(branch));
const metadataOf = (file: JsonObject) =>
  Object.fromEntries(Object.entries(asObject(file.metadata)).map(([key, value]) => [key, text(value) ?? '']));

export function refPath(kind: RefKind, name: string): string {
  return `_refs/${kind}/${name.replaceAll('/', '%2F')}.json`;
}

/** Tags live in the table's root, also those that point into a branch. */
export async function readTag(root: Store, name: string, options: StoreOptions = {}): Promise<Tag | undefined> {
  const path = refPath('tags', name);
  const file = await readJson(root, path, options);
  if (!file) return undefined;
  const { version, branch, createdAt } = file;
  if (!isVersion(version)) throw corrupt(`the tag "${name}" names no version`, { file: path });
  return { name, version, branch: otherThanMain(branch), createdAt: text(createdAt), metadata: metadataOf(file) };
}

async function readBranch(root: Store, name: string, options: StoreOptions = {}): Promise<Branch | undefined> {
  const path = refPath('branches', name);
  const file = await readJson(root, path, options);
  if (!file) return undefined;
  const { parentVersion, parentBranch, createAt } = file;
  if (!isVersion(parentVersion)) throw corrupt(`the branch "${name}" names no parent version`, { file: path });
  const created = new Date(Number(createAt) * 1000);
  const createdAt = Number.isNaN(created.getTime()) ? undefined : created.toISOString();
  return { name, parentBranch: otherThanMain(parentBranch), parentVersion, createdAt, metadata: metadataOf(file) };
}

/** By name. Undefined if the host cannot list and the dataset has no published index. */
export function listTags(root: Store, options: StoreOptions = {}): Promise<Tag[] | undefined> {
  return listRefs(root, 'tags', options, (name) => readTag(root, name, options));
}

/** As `listTags`. The main branch is not among them. */
export function listBranches(root: Store, options: StoreOptions = {}): Promise<Branch[] | undefined> {
  return listRefs(root, 'branches', options, (name) => readBranch(root, name, options));
}

async function listRefs<T>(
  root: Store,
  kind: RefKind,
  options: StoreOptions,
  read: (name: string) => Promise<T | undefined>,
): Promise<T[] | undefined> {
  const names = await refNames(root, kind, options);
  if (!names) return undefined;
  const refs: T[] = [];
  for await (const ref of mapAhead(names.sort(), READS_AT_ONCE, read)) if (ref) refs.push(ref);
  return refs;
}

async function refNames(root: Store, kind: RefKind, options: StoreOptions): Promise<string[] | undefined> {
  const entries = await listAll(root, `_refs/${kind}`, options);
  if (entries) return entries.flatMap(({ name }) => (name.endsWith('.json') ? decodePath(name.slice(0, -5)) : []));
  const published = await readPublishedIndex(root, options);
  if (published) return published[kind];
  // A host with index pages answers 404 for a folder that does not exist.
  return (await root.list?.('_versions', options)) && [];
}

export async function unknownRef(root: Store, kind: RefKind, name: string, options: StoreOptions): Promise<LanceError> {
  const known = await refNames(root, kind, options);
  const refusal = !known && (await refusalOf(root, options.signal));
  if (refusal) return refusal;
  const cure = known?.length
    ? `Its ${kind} are: ${known.sort().slice(0, 20).join(', ')}.`
    : 'Check the name and the address.';
  const message = `${root.location} has no ${kind === 'tags' ? 'tag' : 'branch'} "${name}". ${cure}`;
  return new LanceError('not-found', message, { file: refPath(kind, name) });
}
