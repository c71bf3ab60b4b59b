import type { DrawnPlan, DrawnTable } from '../../workers/compaction/drawn-plan.ts';
import { setParams } from '../state/url.ts';
import { AsTable } from '../storage/pictures/paged-table.tsx';
import { formatBytes, formatCount } from '../ui/format.ts';
import { Panel, Swatch } from '../ui/panel.tsx';
import { FLOW_COLORS } from './flow-drawing.ts';
import { useFraming, useSelected } from './plan-picture.tsx';
import { fateOf, indicesOver, reasonOf, taskFigures } from './plan-words.ts';

/** Why fragments are taken or left, and the picture's text equivalent. */
export function ReasonsPanel(subject: { table: DrawnTable; plan: DrawnPlan; madeVersion?: number }) {
  const { table, plan } = subject;
  const selected = useSelected(table.ids);
  const { zoom } = useFraming(table.ids);
  const order = [...plan.reasons.entries()].sort(
    ([, a], [, b]) => Number(b.isTaken) - Number(a.isTaken) || b.fragments - a.fragments,
  );
  function selectNext(reason: number) {
    const next = plan.reasonOf.indexOf(reason, (selected ?? -1) + 1);
    const id = table.ids[next < 0 ? plan.reasons[reason].first : next];
    setParams({ fragment: id, around: zoom > 1 ? id : undefined });
  }
  return (
    <Panel title="Why" note="Select a reason to step through its fragments">
      <ul className="reasons">
        {order.map(([reason, { text, isTaken, fragments }]) => (
          <li key={`${isTaken} ${text}`}>
            <button
              type="button"
              aria-current={selected !== undefined && plan.reasonOf[selected] === reason}
              onClick={() => selectNext(reason)}
            >
              <Swatch color={isTaken ? FLOW_COLORS.taken : FLOW_COLORS.kept} />
              <span>
                <span className="muted">{isTaken ? 'Taken' : 'Left'}:</span> {text}
              </span>{' '}
              <span className="number">{formatCount(fragments)}</span>
            </button>
          </li>
        ))}
      </ul>
      <AsTable
        label="Fragments"
        headings={['Fragment', '#Rows', '#Deleted', '#Size', 'Goes to', 'Why', 'Indices']}
        count={table.ids.length}
        selected={selected}
        cellsOf={(i) => [
          ...[table.ids[i], formatCount(table.rows[i]), formatCount(table.deletedRows[i]), formatBytes(table.bytes[i])],
          ...[fateOf(subject, i), reasonOf(subject, i), indicesOver(subject, i)],
        ]}
      />
      {plan.tasks.first.length > 0 && (
        <AsTable
          label="Tasks"
          headings={['Task', 'Fragments', '#Taken', '#Made', '#Live rows', '#Sources', '#Written']}
          count={plan.tasks.first.length}
          selected={selected === undefined ? undefined : plan.taskOf[selected]}
          cellsOf={(task) => {
            const { sources, taken, made, rows, read, written } = taskFigures(subject, task);
            return [
              fateOf(subject, plan.tasks.first[task]),
              sources,
              ...[taken, made, rows].map(formatCount),
              read,
              written,
            ];
          }}
        />
      )}
    </Panel>
  );
}
