import { describe, expect, test } from 'vitest';
import { fixtureFiles, without } from '../../../e2e/support/dataset-files.ts';
import { MemoryStore } from '../../io/memory-store.ts';
import { findManifest } from './find-manifest.ts';
import { listVersions } from './list-versions.ts';
import { HINT_PATH, hintBytes, manifestPath, parseManifestName } from './manifest-name.ts';
import { buildPublishedFiles } from './publish.ts';

const span = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

function filesOf(versions, naming, hint) {
  const files = new Map(versions.map((version) => [manifestPath({ version, naming }), Buffer.from(`v${version}`)]));
  return hint === undefined ? files : files.set(HINT_PATH, hintBytes(hint));
}

/** A remote store that answers all waiting requests at once, so that round trips can be counted. */
function host(files, list = async () => undefined) {
  const memory = new MemoryStore(files);
  const store = { location: 'https://host/t.lance', remote: true, trips: 0, requests: 0 };
  let trip: Promise<void> | undefined;
  for (const [name, call] of Object.entries({ readAll: memory.readAll, size: memory.size, list })) {
    store[name] = async (...args) => {
      store.requests++;
      trip ??= new Promise(setImmediate).then(() => {
        store.trips++;
        trip = undefined;
      });
      await trip;
      return call.apply(memory, args);
    };
  }
  return store;
}

const pagesOf =
  (files, size) =>
  async (_folder, { pageToken = '0' }) => {
    const names = [...files.keys()].map((path) => path.split('/')[1]).sort();
    const end = Number(pageToken) + size;
    const entries = names.slice(Number(pageToken), end).map((name) => ({ name, isDirectory: false }));
    return { entries, nextPageToken: end < names.length ? String(end) : undefined };
  };

test('parses both naming schemes and skips other files', () => {
  expect(parseManifestName('14.manifest')).toEqual({ version: 14, naming: 'v1' });
  expect(parseManifestName('18446744073709551614.manifest')).toEqual({ version: 1, naming: 'v2' });
  const others = [
    'd9223372036854775809.manifest',
    '3.manifest-5e1f',
    '.tmp_4.manifest',
    '99999999999999999999.manifest',
  ];
  expect(others.map(parseManifestName)).toEqual(others.map(() => undefined));
});

describe.each(['v1', 'v2'])('%s names', (naming) => {
  test('a fresh hint takes two round trips, a given version one', async () => {
    const store = host(filesOf(span(1, 40), naming, 40));
    expect(await findManifest(store)).toMatchObject({ version: 40, naming, guessed: false });
    expect(store.trips).toBe(2);
    expect(Buffer.from((await findManifest(store, { version: 7 })).bytes).toString()).toBe('v7');
    expect(store.trips).toBe(3);
  });

  test('a stale hint is followed to the end, wherever that is', async () => {
    for (const newest of [...span(4, 60), 299, 5000]) {
      const found = await findManifest(host(filesOf(span(1, newest), naming, 3)));
      expect([found.version, Buffer.from(found.bytes).toString(), found.guessed]).toEqual([
        newest,
        `v${newest}`,
        false,
      ]);
    }
  });

  test('a listing beats the hint, over all its pages', async () => {
    const files = filesOf([1, ...span(90, 300)], naming, 1);
    const store = host(files, pagesOf(files, 20));
    expect(await findManifest(store)).toMatchObject({ version: 300, guessed: false });
    expect(store.trips).toBe(naming === 'v2' ? 2 : 12);
  });

  test.each([
    ['one version', [1]],
    ['only version 14', [14]],
    ['a tagged version and a gap', [1, 14, 15]],
    ['two gaps', [2, 20, 41]],
    ['thousands', span(1, 3210)],
    ['the last fifth of a long history', span(800, 1000)],
  ])('probes find %s, as a guess', async (_name, versions) => {
    const store = host(filesOf(versions, naming));
    expect(await findManifest(store)).toMatchObject({ version: versions.at(-1), naming, guessed: true });
    expect(store.requests).toBeLessThan(260);
  });

  test('a hint to a cleaned-up version starts the probes', async () => {
    expect(await findManifest(host(filesOf([507], naming, 500)))).toMatchObject({ version: 507, guessed: true });
  });

  test('lists versions by listing, by the published index and by probes', async () => {
    const versions = [2, ...span(20, 140)];
    const files = filesOf(versions, naming, 140);
    const numbers = async (store) => {
      const list = await listVersions(store);
      return [list.versions.map(({ version }) => version), list.complete];
    };
    expect(await numbers(new MemoryStore(files))).toEqual([versions, true]);
    expect(await numbers(host(files))).toEqual([versions, false]);
    const published = await buildPublishedFiles(new MemoryStore(files));
    expect(await numbers(host([...files, ...published, ...filesOf([141], naming)]))).toEqual([
      [...versions, 141],
      true,
    ]);
  });
});

test('probes find manifests that are too large to read in passing', async () => {
  const files = [...filesOf([1, 2, 3], 'v1').keys()].map((path) => [path, Buffer.alloc(20_000)]);
  expect(await findManifest(host(files))).toMatchObject({ version: 3, bytes: { length: 20_000 } });
});

test('a damaged hint is ignored', async () => {
  for (const hint of ['', '{"version":-1}', '{"version":1e99}', 'null']) {
    const files = filesOf([1, 2], 'v2').set(HINT_PATH, Buffer.from(hint));
    expect(await findManifest(host(files))).toMatchObject({ version: 2, guessed: true });
  }
});

test('_latest.manifest stands in for a missing _versions, and yields to a newer manifest', async () => {
  const files = fixtureFiles('manifest-names-v1');
  files.set('_latest.manifest', files.get('_versions/2.manifest'));
  expect(await findManifest(host(without(files, /hint/)))).toMatchObject({ version: 3 });
  const alone = without(files, /^_versions/);
  for (const store of [host(alone), new MemoryStore(alone)]) {
    expect(await findManifest(store)).toMatchObject({ version: 2, path: '_latest.manifest' });
  }
});

test('gives up on an empty host and on one that has every file', async () => {
  const empty = host([]);
  await expect(findManifest(empty)).rejects.toThrow(/no Lance dataset.*enter a version/);
  expect(empty.requests).toBeLessThan(200);
  const readAll = async (path) => (path.startsWith('_versions') ? Buffer.from('x') : empty.readAll(path));
  await expect(findManifest({ ...empty, readAll })).rejects.toThrow('found no end');
});

test('a missing version names those that exist', async () => {
  const store = new MemoryStore(filesOf([5, 6], 'v2'));
  await expect(findManifest(store, { version: 2 })).rejects.toThrow(/no version 2.*oldest is 5 and the newest is 6/);
  await expect(findManifest(store, { version: 1.5 })).rejects.toMatchObject({ code: 'invalid-input' });
});
