// What the manifest alone says about fragments and indices. Arrays have one entry for each fragment, in table order.
import { flattenFields } from '../../arrow/field.ts';
import { sumOf } from '../../arrow/sum.ts';
import { decodeRoaring } from '../../encodings/roaring.ts';
import { locateError } from '../../errors.ts';
import { type Fragment, liveRows } from '../../table/fragment.ts';
import { uuidText } from '../../table/index-uuid.ts';
import { indicesOf } from '../../table/manifest.ts';
import type { Snapshot } from '../../table/snapshot.ts';

export interface FragmentSizes {
  ids: Float64Array;
  /** Deleted rows included. */
  rows: Float64Array;
  deletedRows: Float64Array;
  /** 0 where the manifest does not say. */
  bytes: Float64Array;
}

export interface IndexDescription {
  name: string;
  /** Such as "BTree"; absent where an early writer did not say. */
  kind?: string;
  columns: string[];
  fieldIds: number[];
  /** The folders of its segments under `_indices`. */
  segments: { path: string; baseId?: number }[];
  bytes?: number;
  /** Lance's own bookkeeping, which covers no rows. */
  isSystem: boolean;
  /** 1 for each fragment that it covers. Absent where that is not recorded. */
  covers?: Uint8Array;
  coveredRows?: number;
}

export function fragmentBytes({ files }: Fragment): number {
  return sumOf(files, (file) => file.bytes);
}

export function fragmentSizes(fragments: readonly Fragment[]): FragmentSizes {
  const of = (measure: (fragment: Fragment) => number) => new Float64Array(fragments.map(measure));
  return {
    ids: of(({ id }) => id),
    rows: of(({ physicalRows }) => physicalRows),
    deletedRows: of(({ deletedRows }) => deletedRows),
    bytes: of(fragmentBytes),
  };
}

export async function inspectIndices({ manifest, fields, fragments }: Snapshot): Promise<IndexDescription[]> {
  const all = indicesOf(manifest);
  const names = new Map(flattenFields(fields).map(({ id, name }) => [id, name]));
  const describe = async (name: string): Promise<IndexDescription> => {
    const segments = all.filter((index) => index.name === name);
    const [{ indexDetails, fields: fieldIds }] = segments;
    const isSystem = name.startsWith('__lance');
    const isKnown = !isSystem && segments.every(({ fragmentBitmap }) => fragmentBitmap.length > 0);
    const bitmaps = await Promise.all(
      (isKnown ? segments : []).map((segment) => decodeRoaring(segment.fragmentBitmap)),
    );
    const covered = new Set(bitmaps.flatMap((ids) => [...ids]));
    const covers = isKnown ? new Uint8Array(fragments.map(({ id }) => Number(covered.has(id)))) : undefined;
    const files = segments.flatMap((segment) => segment.files);
    return {
      name,
      kind: indexDetails?.typeUrl.match(/(\w+?)(Index)?Details$/)?.[1],
      columns: fieldIds.map((id) => names.get(id) ?? `field ${id}`),
      fieldIds,
      segments: segments.flatMap((segment) =>
        segment.uuid ? [{ path: uuidText(segment), baseId: segment.baseId ?? undefined }] : [],
      ),
      bytes: files.length > 0 ? sumOf(files, (file) => file.sizeBytes) : undefined,
      isSystem,
      covers,
      coveredRows: covers && fragments.reduce((sum, fragment, i) => sum + covers[i] * liveRows(fragment), 0),
    };
  };
  return Promise.all([...new Set(all.map(({ name }) => name))].map(describe)).catch((error) => {
    throw locateError(error, { file: manifest.path });
  });
}
