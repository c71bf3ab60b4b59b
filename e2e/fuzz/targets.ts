// What gets damaged: a region of one file of a small fixture, and the column that depends on it.
import { flattenFields } from '../../engine/arrow/field.ts';
import { MemoryStore } from '../../engine/io/memory-store.ts';
import { openSnapshot } from '../../engine/table/open-snapshot.ts';
import { fixtureFiles } from '../support/dataset-files.ts';

const inEveryFormat = (names) => names.flatMap((name) => ['2.0', '2.1', '2.2'].map((format) => `${name}-${format}`));

const FIXTURES = [
  ...inEveryFormat(['types', 'containers', 'encodings', 'nesting', 'constants', 'wide-values', 'evolved', 'blobs']),
  ...['maps-2.2', 'deletions-2.2', 'inline-deletions', 'legacy', 'extensions-2.0', 'extensions-2.2'],
  ...['row-ids-stable', 'row-ids-spilled', 'blobs-nested', 'blobs-mixed', 'blobs-managed', 'packed-changes'],
];

/** Larger manifests cost more to parse, and hold nothing that the small ones lack. */
const MAX_MANIFEST_BYTES = 4096;

async function targetsOf(fixture: string) {
  const files = fixtureFiles(fixture);
  const snapshot = await openSnapshot(new MemoryStore(files));
  const targets = [];
  const add = (group, path, more = {}, region = { start: 0, end: files.get(path).length }) => {
    if (region.start < region.end) targets.push({ group, fixture, files, path, region, ...more });
  };
  const { path, bytes } = snapshot.manifest;
  if (bytes.length <= MAX_MANIFEST_BYTES) add('manifest', path);
  for (const [fragment, { deletions }] of snapshot.fragments.entries()) {
    if (deletions && !deletions.inline) add('deletion file', `_deletions/${deletions.path}`, { fragment });
    const reader = snapshot.reader(snapshot.fragments[fragment]);
    for (const field of snapshot.fields) {
      for (const { file, columns } of reader.sourcesOf(field)) {
        const { format, container, metadata, file: handle } = await reader.open(file);
        const place = { fragment, column: field.name };
        const tailStart = container ? container.footer.columnTableStart : metadata.tailStart;
        add(`${format} metadata`, handle.path, place, { start: tailStart, end: handle.size });
        if (!container) add(`${format} pages`, handle.path, { fragment }, { start: 0, end: tailStart });
        if (field === snapshot.fields[0]) add('bare file', handle.path, { bare: true }, container?.globalBuffer(0));
        for (const index of container ? flattenFields([field]).flatMap(({ id }) => columns.get(id) ?? []) : []) {
          add(`${format} encodings`, handle.path, place, container.columnMetadataRange(index));
          for (const buffer of container.column(index).pages.flatMap((page) => page.buffers))
            add(`${format} pages`, handle.path, place, buffer);
        }
      }
    }
  }
  return targets;
}

/** In groups, so that each kind of input gets an equal share however many regions it has. */
export async function loadTargets() {
  const groups = new Map();
  for (const fixture of FIXTURES) {
    for (const target of await targetsOf(fixture)) {
      if (!groups.get(target.group)?.push(target)) groups.set(target.group, [target]);
    }
  }
  return [...groups.values()];
}
