import type * as proto from '../../proto/generated/table.js';

export interface FragmentFile {
  /** As in the manifest: relative to the `data` folder of the table or of its base. */
  path: string;
  /** Negative ids mark columns that are no longer used. */
  fieldIds: number[];
  /** For each of `fieldIds`; -1 for a field without a column. Empty for legacy files. */
  columnIndices: number[];
  majorVersion: number;
  minorVersion: number;
  /** 0 where the manifest does not say. */
  bytes: number;
  baseId?: number;
}

export interface FragmentDeletions {
  kind: 'array' | 'bitmap';
  /** Relative to the `_deletions` folder. */
  path: string;
  baseId?: number;
  /** Set where the manifest itself holds the bitmap. */
  inline?: Uint8Array;
}

/** A horizontal slice of the table: the same rows in one or more files, each holding some of the columns. */
export interface Fragment {
  id: number;
  /** Deleted rows included. */
  physicalRows: number;
  deletedRows: number;
  files: FragmentFile[];
  deletions?: FragmentDeletions;
}

export function liveRows({ physicalRows, deletedRows }: Pick<Fragment, 'physicalRows' | 'deletedRows'>): number {
  return physicalRows - deletedRows;
}

function parseDeletions(fragmentId: number, message: proto.DeletionFile): FragmentDeletions {
  const isBitmap = message.fileType === 1 || message.inlineBitmap !== null;
  return {
    kind: isBitmap ? 'bitmap' : 'array',
    path: `${fragmentId}-${message.readVersion}-${message.randomId}.${isBitmap ? 'bin' : 'arrow'}`,
    baseId: message.baseId ?? undefined,
    inline: message.inlineBitmap ?? undefined,
  };
}

export function parseFragment({ id, physicalRows, files, deletionFile }: proto.DataFragment): Fragment {
  return {
    id,
    physicalRows,
    deletedRows: deletionFile?.numDeletedRows ?? 0,
    files: files.map((file) => ({
      path: file.path,
      fieldIds: file.fields,
      columnIndices: file.columnIndices,
      majorVersion: file.fileMajorVersion,
      minorVersion: file.fileMinorVersion,
      bytes: file.fileSizeBytes,
      baseId: file.baseId ?? undefined,
    })),
    deletions: deletionFile ? parseDeletions(id, deletionFile) : undefined,
  };
}
