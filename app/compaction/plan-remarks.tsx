import type { DrawnPlan, DrawnTable, Remedy } from '../../workers/compaction/drawn-plan.ts';
import { setParams } from '../state/url.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { plural } from '../ui/format.ts';
import { Checkbox } from '../ui/inputs.tsx';
import { Link } from '../ui/link.tsx';
import { Notice } from '../ui/states.tsx';
import { useSelected } from './plan-picture.tsx';
import { describeFragment, UPKEEP } from './plan-words.ts';

const REMEDIES: Record<Remedy, { param: string; label: string }> = {
  deferIndexRemap: { param: 'defer', label: 'Set deferIndexRemap' },
  uncoverSearchIndices: { param: 'uncover', label: 'Set uncoverSearchIndices' },
};

/** The tasks that will not run, and what becomes of each index. */
export function IndexRemarks({ plan }: { plan: DrawnPlan }) {
  const kept = plan.indices.filter(({ upkeep }) => upkeep !== 'refused');
  return (
    <>
      {plan.refusals.map(({ message, tasks, remedies }) => (
        <Notice key={message} tone="warning">
          <div className="row plan-refusal">
            <span>
              <strong>{plural(tasks, 'task is', 'tasks are')} refused.</strong> {message}
            </span>
            {remedies.map((remedy) => (
              <Button key={remedy} onClick={() => setParams({ [REMEDIES[remedy].param]: 1 })}>
                {REMEDIES[remedy].label}
              </Button>
            ))}
          </div>
        </Notice>
      ))}
      {kept.length > 0 && (
        <ul className="plan-indices muted">
          {kept.map(({ name, upkeep }) => (
            <li key={`${upkeep} ${name}`}>
              The index <code>{name}</code> {UPKEEP[upkeep]}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

interface SelectedProps {
  table: DrawnTable;
  plan: DrawnPlan;
  excluded: readonly number[];
}

export function SelectedFragment({ table, plan, excluded }: SelectedProps) {
  const position = useSelected(table.ids);
  if (position === undefined) return null;
  const id = table.ids[position];
  const [title, ...lines] = describeFragment({ table, plan }, position);
  const others = excluded.filter((each) => each !== id);
  return (
    <section className="selection plan-selection" aria-label="Selected fragment">
      <p>
        <strong>{title}</strong> {lines.join(' · ')}
      </p>
      <IconButton icon="close" label="Clear the selection" onClick={() => setParams({ fragment: undefined })} />
      <div className="row links">
        <Checkbox
          checked={excluded.includes(id)}
          onChange={({ target }) => setParams({ exclude: (target.checked ? [...others, id] : others).join() })}
        >
          Exclude from the plan
        </Checkbox>
        <Link params={{ view: 'storage', file: undefined }}>See its files</Link>
      </div>
    </section>
  );
}
