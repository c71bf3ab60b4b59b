// Tables with very many fragments, versions or pages, and a small twin of each. pylance writes one small table;
// its manifest is then repeated, since ten thousand real commits would take minutes.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { python } from '../../e2e/interop/python.ts';
import { changeManifest, withVersion } from '../../e2e/support/dataset-files.ts';
import { manifestPath } from '../../engine/table/versions/manifest-name.ts';

export const crowdedFolder = fileURLToPath(new URL('../../.cache/crowded', import.meta.url));
const COLUMNS = 10;

async function writeSeed(path, pagesPerColumn) {
  await python(
    `
    import os
    from lance.file import LanceFileWriter
    table = pa.table({f"c{i}": pa.array(range(i, i + 100), pa.int32()) for i in range(args["columns"])})
    dataset = lance.write_dataset(table, args["path"], enable_v2_manifest_paths=True)
    file = os.path.join(args["path"], "data", dataset.get_fragments()[0].data_files()[0].path)
    with LanceFileWriter(file, table.schema, data_cache_bytes=1, version=dataset.data_storage_version) as writer:
        for _ in range(args["pages"]):
            writer.write_batch(table)`,
    { path, columns: COLUMNS, pages: pagesPerColumn },
  );
}

/** The name of a dataset in `crowdedFolder`, made on first use. */
export async function crowdedTable({ fragments = 1, versions = 1, pages = COLUMNS }) {
  const name = `${fragments}-${versions}-${pages}.lance`;
  if (existsSync(join(crowdedFolder, name))) return name;
  const path = join(crowdedFolder, 'unfinished.lance');
  rmSync(path, { recursive: true, force: true });
  mkdirSync(crowdedFolder, { recursive: true });
  await writeSeed(path, pages / COLUMNS);
  const manifestAt = (version) => join(path, manifestPath({ version, naming: 'v2' }));
  const manifest = changeManifest(readFileSync(manifestAt(1)), (message) => {
    const [seed] = message.fragments;
    const [file] = seed.files;
    seed.physicalRows *= pages / COLUMNS;
    file.fileSizeBytes = statSync(join(path, 'data', file.path)).size;
    for (let id = 1; id < fragments; id++) {
      symlinkSync(file.path, join(path, 'data', `${id}.lance`));
      message.fragments.push({ ...seed, id, files: [{ ...file, path: `${id}.lance` }] });
    }
  });
  for (let version = 1; version <= versions; version++)
    writeFileSync(manifestAt(version), withVersion(manifest, version));
  writeFileSync(join(path, '_versions/latest_version_hint.json'), JSON.stringify({ version: versions }));
  renameSync(path, join(crowdedFolder, name));
  return name;
}
