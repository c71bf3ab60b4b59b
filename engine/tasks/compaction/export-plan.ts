// A plan in the JSON form that pylance's `CompactionPlan.from_json` loads.
import type * as proto from '../../../proto/generated/table.js';
import { LanceError } from '../../errors.ts';
import { randomUuid } from '../../io/uuid.ts';
import type { OpenTable } from '../../table/commit/writable.ts';
import { conflict } from '../../table/commit/write-errors.ts';
import { hasStableRowIds } from '../../table/lineage/read-lineage.ts';
import type { CompactionSettings } from './options.ts';
import type { CompactionPlan } from './plan.ts';
import { RUNNER_SCRIPT } from './runner-script.ts';

export interface ExportedPlan {
  /** Save it as `plan.json`. */
  json: string;
  /** Save it as `run_compaction.py`. It is the same for every plan, and takes the dataset as an argument. */
  script: string;
}

function deletionJson({ readVersion, randomId, fileType, numDeletedRows, baseId }: proto.DeletionFile) {
  return {
    read_version: readVersion,
    id: randomId,
    file_type: fileType === 1 ? 'bitmap' : 'array',
    num_deleted_rows: numDeletedRows || null,
    base_id: baseId,
  };
}

function fragmentJson(fragment: proto.DataFragment, stableRowIds: boolean) {
  const { id, files, deletionFile, physicalRows, inlineRowIds } = fragment;
  const { inlineCreatedAtVersions: created, inlineLastUpdatedAtVersions: updated } = fragment;
  const isSpilled = stableRowIds && files.some(({ fields }) => fields.some((field) => field <= -3));
  if (isSpilled || deletionFile?.inlineBitmap) {
    const feature = isSpilled ? 'spilled row lineage' : 'inline deletions';
    const message = `Fragment ${id} has ${feature}, which an exported plan cannot hold. Plan it with pylance itself.`;
    throw new LanceError('unsupported', message);
  }
  return {
    id,
    files: files.map((file) => ({
      path: file.path,
      fields: file.fields,
      column_indices: file.columnIndices,
      file_major_version: file.fileMajorVersion,
      file_minor_version: file.fileMinorVersion,
      file_size_bytes: file.fileSizeBytes || null,
      file_metadata_size_bytes: file.metadataSizeBytes || null,
      base_id: file.baseId,
    })),
    deletion_file: deletionFile ? deletionJson(deletionFile) : undefined,
    row_id_meta: inlineRowIds ? { Inline: [...inlineRowIds] } : undefined,
    physical_rows: physicalRows || null,
    last_updated_at_version_meta: updated ? { inline: [...updated] } : undefined,
    created_at_version_meta: created ? { inline: [...created] } : undefined,
  };
}

const finite = (limit: number) => Math.min(limit, Number.MAX_SAFE_INTEGER);

/** The budgets are left out, since the tasks are chosen already. */
function optionsJson(settings: CompactionSettings) {
  return {
    target_rows_per_fragment: finite(settings.targetRowsPerFragment),
    max_rows_per_group: 1024,
    max_bytes_per_file: finite(settings.maxBytesPerFile),
    materialize_deletions: settings.materializeDeletions,
    materialize_deletions_threshold: Math.min(1, settings.materializeDeletionsThreshold),
    defer_index_remap: settings.deferIndexRemap,
    enable_binary_copy: false,
    enable_binary_copy_force: false,
  };
}

/** Ids of deletion files need all 64 bits, which `JSON.stringify` has no way to write as a number. */
function stringify(value: unknown): string {
  const mark = randomUuid();
  const text = JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? `${mark}${item}` : item));
  return text.replace(new RegExp(`"${mark}(\\d+)"`, 'g'), '$1');
}

/** Tasks that Lancelet refuses are exported too: Lance remaps their indices itself. */
export function exportCompactionPlan({ snapshot }: OpenTable, plan: CompactionPlan): ExportedPlan {
  const { version, manifest } = snapshot;
  const stale = () => conflict(`The plan is not for the open version, ${version}.`, 'Plan again.');
  if (plan.readVersion !== version) throw stale();
  const fragments = new Map(manifest.message.fragments.map((fragment) => [fragment.id, fragment]));
  const stableRowIds = hasStableRowIds(manifest);
  const tasks = plan.tasks.map(({ fragmentIds }) => ({
    fragments: fragmentIds.map((id) => {
      const fragment = fragments.get(id);
      if (!fragment) throw stale();
      return fragmentJson(fragment, stableRowIds);
    }),
  }));
  const json = stringify({ tasks, read_version: version, options: optionsJson(plan.settings) });
  return { json, script: RUNNER_SCRIPT };
}
