import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { Manifest } from '../../proto/generated/table.js';
import { fixturePath } from './fixtures.ts';

/** A fixture's files by their paths, to rearrange or damage. */
export function fixtureFiles(name, prefix = '') {
  const folder = fixturePath(name);
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return new Map(paths.map((path) => [prefix + path.replaceAll('\\', '/'), readFileSync(join(folder, path))]));
}

export function writeFiles(folder, files) {
  for (const [path, bytes] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

export const without = (files, pattern) => new Map([...files].filter(([path]) => !pattern.test(path)));

export async function zipOf(files, options = {}) {
  const zip = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...options });
  for (const [path, bytes] of files) await zip.add(path, new Uint8ArrayReader(new Uint8Array(bytes)));
  return Buffer.from(await zip.close());
}

export const LFS_POINTER = Buffer.from(
  `version https://git-lfs.github.com/spec/v1\noid sha256:${'ab'.repeat(32)}\nsize 4096\n`,
);

/** A manifest file after `change` has edited its decoded message. */
export function changeManifest(file, change) {
  const start = Number(file.readBigUInt64LE(file.length - 16));
  const end = start + 4 + file.readUInt32LE(start);
  const message = Manifest.decode(file.subarray(start + 4, end));
  change(message);
  const encoded = Manifest.encode(message).finish();
  const changed = Buffer.concat([file.subarray(0, start + 4), encoded, file.subarray(end)]);
  changed.writeUInt32LE(encoded.length, start);
  return changed;
}

export const withVersion = (file, version) => changeManifest(file, (message) => Object.assign(message, { version }));
