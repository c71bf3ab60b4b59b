import { Manifest as ManifestMessage } from '../../proto/generated/table.js';
import { NO_BYTES } from '../arrow/bytes.ts';
import { openDataFile } from '../file/open-file.ts';
import { readField } from '../file/read-types.ts';
import type { DatasetIo } from '../io/dataset-io.ts';
import { FileHandle } from '../io/file-handle.ts';
import type { Store } from '../io/store.ts';
import type { Fragment } from './fragment.ts';
import type { Manifest } from './manifest.ts';

/** Describes a data file that has no manifest as a table of one fragment, at version 0. */
export async function describeBareFile(
  io: DatasetIo,
  store: Store,
  path: string,
  signal?: AbortSignal,
): Promise<{ manifest: Manifest; fragments: Fragment[] }> {
  const file = await FileHandle.open(io, store, path, 0, signal);
  const reader = await openDataFile(file, { signal, priority: 0 });
  const { fields, metadata, columns } = reader.schema();
  const [majorVersion, minorVersion] = reader.format.split('.').map(Number);
  const dataFile = {
    path,
    fieldIds: [...columns.keys()],
    columnIndices: [...columns.values()],
    majorVersion,
    minorVersion,
    bytes: file.size,
  };
  return {
    manifest: {
      path,
      bytes: NO_BYTES,
      message: new ManifestMessage(),
      fields: fields.map((field) => readField(field, reader.format === '0.1')),
      declaredFields: fields,
      metadata,
    },
    fragments: [{ id: 0, physicalRows: reader.rows, deletedRows: 0, files: [dataFile] }],
  };
}
