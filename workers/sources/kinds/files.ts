import { BlobStore } from '../../../engine/io/blob-store.ts';
import type { Store } from '../../../engine/io/store.ts';
import { subStore } from '../../../engine/io/sub-store.ts';
import type { SourceOf } from '../source.ts';

export default async function openFiles({ name, files, table = '' }: SourceOf<'files'>): Promise<Store> {
  const archive = files.length === 1 && /\.zip$/i.test(files[0][0]) ? files[0][0] : undefined;
  if (archive === undefined) return subStore(new BlobStore(files, name), table);
  const { ZipStore } = await import('../../../engine/io/zip/zip-store.ts');
  return subStore(new ZipStore(new BlobStore(files, ''), archive), table);
}
