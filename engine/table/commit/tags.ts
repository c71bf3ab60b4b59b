// A tag is a small file that names a version. It makes no version, and keeps its own from being cleaned up.

import { encodeText } from '../../arrow/text/byte-text.ts';
import { invalid } from '../../errors.ts';
import type { StoreOptions } from '../../io/store.ts';
import { findManifest } from '../versions/find-manifest.ts';
import { readJson } from '../versions/json-file.ts';
import { refPath, type Tag, unknownRef } from '../versions/refs.ts';
import { asWritable, type OpenTable, versionedStore } from './writable.ts';
import { conflict } from './write-errors.ts';

export interface TagOptions extends StoreOptions {
  /** The open version by default. */
  version?: number;
  /** Moves a tag that exists, which is otherwise a conflict. */
  replace?: boolean;
}

function checkTagName(name: string): void {
  if (typeof name === 'string' && /^[\p{Alphabetic}\p{N}._-]+$/u.test(name) && !/^\.|\.\.|\.(lock)?$/.test(name))
    return;
  const rule = 'Use letters, digits, "-", "_" and single dots inside the name, and do not end it with ".lock".';
  throw invalid(`${JSON.stringify(name)} cannot be the name of a tag. ${rule}`);
}

export async function createTag({ snapshot }: OpenTable, name: string, options: TagOptions = {}): Promise<Tag> {
  const { version = snapshot.version, replace = false, signal } = options;
  checkTagName(name);
  const { branch, root } = snapshot.location;
  const manifest = await findManifest(versionedStore(snapshot), { version, signal });
  const createdAt = new Date().toISOString();
  const tag = { version, createdAt, metadata: {} };
  const content = { branch: branch ?? null, ...tag, updatedAt: createdAt, manifestSize: manifest.bytes.length };
  const bytes = encodeText(JSON.stringify(content, undefined, 2));
  const path = refPath('tags', name);
  if (replace) await asWritable(root).put(path, bytes);
  else if (!(await asWritable(root).putIfAbsent(path, bytes))) {
    throw conflict(`There is already a tag "${name}".`, 'Choose another name, or replace the tag.');
  }
  return { name, branch, ...tag };
}

export async function deleteTag({ snapshot }: OpenTable, name: string, options: StoreOptions = {}): Promise<void> {
  checkTagName(name);
  versionedStore(snapshot);
  const { root } = snapshot.location;
  if (!(await readJson(root, refPath('tags', name), options))) throw await unknownRef(root, 'tags', name, options);
  await asWritable(root).delete(refPath('tags', name));
}
