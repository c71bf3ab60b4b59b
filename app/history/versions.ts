import type { DependencyList } from 'react';
import type { History, VersionSummary } from '../../engine/inspect/table/history.ts';
import type { OpenDataset } from '../../workers/client.ts';
import type { Remote } from '../../workers/connection.ts';
import type * as Endpoint from '../../workers/endpoints/history.ts';
import type { ParamChanges } from '../state/url.ts';
import { AMBER } from '../storage/pictures/legend.tsx';
import { NO_PLACE } from '../storage/places.ts';
import { useAsync } from '../ui/use-async.ts';

export const CHANGE_COLORS = {
  'Adds rows': 'var(--accent)',
  'Deletes or updates': 'var(--danger)',
  Compacts: AMBER,
  'Schema, index or other': 'var(--text-muted)',
};

const OPERATIONS: Record<string, [label: string, color?: keyof typeof CHANGE_COLORS]> = {
  append: ['Append', 'Adds rows'],
  overwrite: ['Overwrite', 'Adds rows'],
  delete: ['Delete', 'Deletes or updates'],
  update: ['Update', 'Deletes or updates'],
  dataReplacement: ['Replace data', 'Deletes or updates'],
  dataOverlay: ['Overlay data', 'Deletes or updates'],
  rewrite: ['Compact', 'Compacts'],
  reserveFragments: ['Reserve fragments', 'Compacts'],
  createIndex: ['Change indices'],
  merge: ['Add or rewrite columns'],
  project: ['Drop or alter columns'],
  restore: ['Restore'],
  updateConfig: ['Change metadata'],
  updateMemWalState: ['Update write-ahead log'],
  updateBases: ['Add base paths'],
  clone: ['Clone'],
};

const times = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'medium' });

export function operationOf({ operation = '', version }: VersionSummary): { label: string; color: string } {
  const [label, color = 'Schema, index or other'] = OPERATIONS[operation] ?? ['Not recorded'];
  return { label: operation === 'overwrite' && version === 1 ? 'Create' : label, color: CHANGE_COLORS[color] };
}

export function timeText({ time }: VersionSummary): string {
  return time === undefined || Number.isNaN(new Date(time).getTime()) ? '' : times.format(time);
}

export function isSummary(report?: Endpoint.VersionReport): report is VersionSummary {
  return report !== undefined && !('failure' in report);
}

/** The tags on each version of a branch, and the branches that start there. */
export function refsByVersion({ tags = [], branches = [] }: History, branch?: string): Map<number, string[]> {
  const refs = new Map<number, string[]>();
  const add = (version: number, text: string) => refs.set(version, [...(refs.get(version) ?? []), text]);
  for (const tag of tags) if (tag.branch === branch) add(tag.version, tag.name);
  for (const { name, parentBranch, parentVersion } of branches)
    if (parentBranch === branch) add(parentVersion, `↳ ${name}`);
  return refs;
}

/** Another version's rows. Selections are dropped, since they are positions in this one. */
export function versionPlace(version: number | string | undefined, params: ParamChanges = {}): ParamChanges {
  return {
    ...NO_PLACE,
    version,
    view: undefined,
    row: undefined,
    cell: undefined,
    commit: undefined,
    against: undefined,
    ...params,
  };
}

export function useHistory<T, Progress = never>(
  dataset: OpenDataset,
  ask: (history: Remote<typeof Endpoint>) => Promise<T>,
  inputs: DependencyList,
) {
  return useAsync<T, Progress>(
    (options) => ask(dataset.endpoint<typeof Endpoint, Progress>('history', options)),
    [dataset, ...inputs],
  );
}
