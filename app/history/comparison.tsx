import type { ComparedVersion, Comparison, SchemaChange } from '../../engine/inspect/table/compare.ts';
import { setParams } from '../state/url.ts';
import { FRAGMENT_COLORS, FragmentStrip } from '../storage/pictures/fragment-strip.tsx';
import { AMBER, Legend } from '../storage/pictures/legend.tsx';
import { PagedTable } from '../storage/pictures/paged-table.tsx';
import type { Room } from '../storage/pictures/scene.ts';
import { formatBytes, formatCount, plural } from '../ui/format.ts';
import { sumOver } from '../ui/sum.ts';
import { signed } from './version-list.tsx';
import { versionPlace } from './versions.ts';

const COLORS = {
  same: 'var(--encoding-padding)',
  added: 'color-mix(in srgb, var(--accent) 60%, var(--surface))',
  removed: 'color-mix(in srgb, var(--text-muted) 55%, var(--surface))',
  changed: `color-mix(in srgb, ${AMBER} 55%, var(--surface))`,
};
const CHANGE_LABELS: Record<SchemaChange['kind'], string> = {
  added: 'Added',
  removed: 'Removed',
  renamed: 'Renamed',
  retyped: 'New type',
  metadata: 'New metadata',
};

const countOf = ({ states }: ComparedVersion, ...wanted: string[]) =>
  states.filter((state) => wanted.includes(state)).length;

function Strip({ side, own, room }: { side: ComparedVersion; own: 'added' | 'removed'; room: Room }) {
  const { version, fragments, states } = side;
  const notes = { same: undefined, only: own, files: 'other files', deletions: 'other deletions' };
  const colors = { same: undefined, only: COLORS[own], files: COLORS.changed, deletions: COLORS.changed };
  if (states.length === 0) return <p className="muted">Version {version} has no fragments.</p>;
  return (
    <FragmentStrip
      label={`Fragments of version ${version}`}
      fragments={fragments}
      sizedBy="rows"
      room={room}
      height={40}
      color={COLORS.same}
      colorOf={(index) => colors[states[index]]}
      noteOf={(index) => notes[states[index]]}
      onSelect={(index) =>
        setParams(versionPlace(version, { view: 'storage', fragment: fragments.ids[index] }), { push: true })
      }
    />
  );
}

export function Changes({ comparison: { before, after, schema, deletedRows } }: { comparison: Comparison }) {
  const parts = (...texts: [count: number, text: string][]) =>
    texts.flatMap(([count, text]) => (count > 0 ? text : [])).join(', ');
  const counted = (count: number, what: string): [number, string] => [count, `${formatCount(count)} ${what}`];
  const line = (
    label: string,
    from: number | undefined,
    to: number | undefined,
    format: (size: number) => string,
    how: string,
  ) =>
    from === undefined || to === undefined
      ? []
      : [[label, format(from), format(to), from === to ? '' : signed(to - from, format), how]];
  const lines = [
    ...line(
      'Rows',
      before.rows,
      after.rows,
      formatCount,
      parts(
        counted(after.ownRows, 'in new fragments'),
        counted(before.ownRows, 'in removed ones'),
        counted(deletedRows, 'deleted'),
        counted(-deletedRows, 'restored'),
      ),
    ),
    ...line(
      'Fragments',
      before.states.length,
      after.states.length,
      formatCount,
      parts(
        counted(countOf(after, 'only'), 'added'),
        counted(countOf(before, 'only'), 'removed'),
        counted(countOf(after, 'files', 'deletions'), 'changed'),
      ),
    ),
    ...line(
      'Bytes',
      before.bytes,
      after.bytes,
      formatBytes,
      parts(
        [after.ownBytes, `${formatBytes(after.ownBytes)} in new files`],
        [before.ownBytes, `${formatBytes(before.ownBytes)} in removed ones`],
      ),
    ),
  ];
  const changes = [
    ...schema.map(({ kind, name, before: from, after: to }) => [
      CHANGE_LABELS[kind],
      name,
      [from, to].filter(Boolean).join(' → '),
    ]),
    ...after.ownIndices.map((name) => ['Added', name, 'index']),
    ...before.ownIndices.map((name) => ['Removed', name, 'index']),
  ];
  const room = {
    count: Math.max(before.states.length, after.states.length),
    total: Math.max(sumOver(before.fragments.rows), sumOver(after.fragments.rows)),
  };
  const legend = [
    { color: COLORS.same, label: 'Same' },
    { color: COLORS.added, label: 'Added' },
    { color: COLORS.removed, label: 'Removed' },
    { color: COLORS.changed, label: 'Changed' },
    { color: FRAGMENT_COLORS.deleted, label: 'Deleted rows' },
  ];
  return (
    <div className="stack changes">
      <Legend items={legend} />
      <div className="strips">
        <strong>v{before.version}</strong>
        <Strip side={before} own="removed" room={room} />
        <strong>v{after.version}</strong>
        <Strip side={after} own="added" room={room} />
      </div>
      <PagedTable
        label="Differences"
        headings={['What', `#v${before.version}`, `#v${after.version}`, '#Change', 'How']}
        count={lines.length}
        cellsOf={(index) => lines[index]}
      />
      {changes.length === 0 ? (
        <p className="muted">
          The schema and the indices are the same. Select a fragment to see its files and deleted rows.
        </p>
      ) : (
        <PagedTable
          label="Schema changes"
          headings={[plural(changes.length, 'schema change'), 'Name', 'Type']}
          count={changes.length}
          cellsOf={(index) => changes[index]}
        />
      )}
    </div>
  );
}
