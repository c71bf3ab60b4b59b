// Turns the command's argument into the files that the server may give out.
import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { LanceError } from '../engine/errors.ts';
import { type Address, isLocal } from '../engine/io/address.ts';
import { addressOf, openStore } from '../engine/io/open-store.ts';
import { lastSegment } from '../engine/io/paths.ts';
import type { Store } from '../engine/io/store.ts';
import type { StoreAccess } from '../engine/io/store-access.ts';
import { locateDataset } from '../engine/table/versions/locate.ts';

export interface Mount {
  /** What the viewer calls it. */
  name: string;
  store: Store;
  /** Set when one file of the store is mounted, and nothing else. */
  file?: string;
  /** Whether a path is really inside; a symbolic link may lead out. */
  contains(path: string): Promise<boolean>;
}

export async function mountFolder(folder: string): Promise<Mount> {
  const root = await realpath(folder);
  const inside = root.endsWith(sep) ? root : root + sep;
  const contains = (path: string) =>
    realpath(join(root, path)).then(
      (real) => (real + sep).startsWith(inside),
      () => false,
    );
  return { name: basename(root) || 'root', store: await openStore(root), contains };
}

function accessFrom(environment: NodeJS.ProcessEnv, { scheme }: Address): StoreAccess {
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey, HF_TOKEN: token } = environment;
  if (scheme === 'hf') return { credentials: token ? { token } : undefined };
  if (scheme !== 's3') return {};
  return {
    credentials: accessKeyId
      ? { accessKeyId, secretAccessKey, sessionToken: environment.AWS_SESSION_TOKEN }
      : undefined,
    region: environment.AWS_REGION,
    endpoint: environment.AWS_ENDPOINT_URL,
  };
}

const everything = async () => true;

export async function mount(source: string, environment: NodeJS.ProcessEnv): Promise<Mount> {
  const address = addressOf(source);
  if (isLocal(address)) {
    const stats = await stat(address.path).catch(() => undefined);
    if (!stats) throw new LanceError('not-found', `There is no ${source}. Name a dataset's folder, a file or a URL.`);
    if (stats.isDirectory()) return mountFolder(address.path);
    const file = await realpath(address.path);
    return { name: basename(file), store: await openStore(dirname(file)), file: basename(file), contains: everything };
  }
  const access = accessFrom(environment, address);
  // If this is no single table, the viewer lists its tables or says what is wrong.
  const located = await locateDataset(source, access, (store) => store).catch(() => undefined);
  // The store has already unpacked a zip, so the viewer must not take it for one.
  const name = (lastSegment(address.path) || address.authority).replace(/\.zip$/i, '');
  if (located?.dataFile) return { name, store: located.store, file: located.dataFile, contains: everything };
  return { name, store: await openStore(source, access), contains: everything };
}
