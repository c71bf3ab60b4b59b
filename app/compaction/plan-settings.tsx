import type { DrawnPlan, DrawnTable } from '../../workers/compaction/drawn-plan.ts';
import type { PlanRequest, Strategy } from '../../workers/compaction/strategy.ts';
import type * as Change from '../../workers/endpoints/change.ts';
import type { ViewProps } from '../shell/features.ts';
import { useStore } from '../state/hooks.ts';
import { setParams, urlParams } from '../state/url.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox, Select } from '../ui/inputs.tsx';
import { useAsync } from '../ui/use-async.ts';
import { NumberSlider, roundStops } from './number-slider.tsx';
import { BUDGET_UNITS, DEFAULT_STRATEGY, fullBudget, PLAN_PARAMS, STRATEGIES } from './plan-params.ts';

interface SettingsProps extends ViewProps {
  table: DrawnTable;
  request: PlanRequest;
  /** It tells what holds where the request is silent. */
  plan?: DrawnPlan;
}

const LANCE_TARGET_ROWS = 2 ** 20;
/** The slider goes no lower than makes this many fragments, or as many as there are. */
const MOST_FRAGMENTS = 500;
const PERCENTS = Array.from({ length: 101 }, (_, percent) => percent / 100);
const isPositive = (value: number) => Number.isInteger(value) && value > 0 && value < 1e15;

export function PlanSettings(props: SettingsProps) {
  const { table, request, plan } = props;
  const { strategies, options } = request;
  const params = useStore(urlParams);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const settings = { ...plan?.settings, ...(Object.fromEntries(given) as typeof options) };
  const toggle = (name: Strategy) =>
    setParams({
      strategy: (strategies.includes(name) ? strategies.filter((each) => each !== name) : [...strategies, name]).join(),
    });
  const leastTarget = table.liveRows / Math.max(MOST_FRAGMENTS, table.ids.length);
  const targets = roundStops(leastTarget, table.liveRows);
  const flag = (name: string, checked: boolean | undefined, label: string, title: string) => (
    <Checkbox
      title={title}
      checked={checked ?? false}
      onChange={({ target }) => setParams({ [name]: Number(target.checked) })}
    >
      {label}
    </Checkbox>
  );
  return (
    <div className="plan-settings">
      <fieldset className="row strategies" aria-label="Strategy">
        <Checkbox
          title={DEFAULT_STRATEGY.about}
          checked={strategies.length === 0}
          onChange={() => setParams({ strategy: undefined })}
        >
          {DEFAULT_STRATEGY.label}
        </Checkbox>
        {(Object.keys(STRATEGIES) as Strategy[]).map((name) => (
          <Checkbox
            key={name}
            title={STRATEGIES[name].about}
            checked={strategies.includes(name)}
            onChange={() => toggle(name)}
          >
            {STRATEGIES[name].label}
          </Checkbox>
        ))}
        <span className="muted">
          {strategies.length > 1
            ? 'Combined: a fragment must suit them all.'
            : `${(STRATEGIES[strategies[0]] ?? DEFAULT_STRATEGY).about}. Tick several to combine them.`}
        </span>
      </fieldset>
      <div className="plan-sliders">
        <NumberSlider
          label="Target size"
          unit="rows"
          value={settings.targetRowsPerFragment ?? LANCE_TARGET_ROWS}
          stops={[...targets, LANCE_TARGET_ROWS].sort((a, b) => a - b)}
          isValid={isPositive}
          onChange={(target) => setParams({ target })}
        />
        <NumberSlider
          label="Deletion threshold"
          unit="%"
          scale={0.01}
          value={settings.materializeDeletionsThreshold ?? 0}
          stops={PERCENTS}
          disabled={settings.materializeDeletions === false}
          isValid={(share) => share >= 0 && share <= 1}
          onChange={(threshold) => setParams({ threshold })}
        />
        {strategies.includes('io') && <BudgetSlider {...props} />}
        {strategies.includes('incremental') && <SinceSlider {...props} />}
      </div>
      <div className="row plan-flags">
        {flag('materialize', settings.materializeDeletions, 'Rewrite for deleted rows alone', 'materializeDeletions')}
        {table.indices.length > 0 && !table.stableRowIds && (
          <>
            {flag('defer', settings.deferIndexRemap, 'Defer the index remap', 'deferIndexRemap')}
            {flag('uncover', settings.uncoverSearchIndices, 'Let rows leave search indices', 'uncoverSearchIndices')}
          </>
        )}
        <Button
          variant="quiet"
          icon="refresh"
          disabled={!PLAN_PARAMS.some((name) => params.has(name))}
          onClick={() => setParams(Object.fromEntries(PLAN_PARAMS.map((name) => [name, undefined])), { push: true })}
        >
          Reset
        </Button>
      </div>
    </div>
  );
}

function BudgetSlider({ table, request: { budget, budgetUnit } }: SettingsProps) {
  const most = fullBudget(table, budgetUnit);
  const [bytesName, bytesScale] = most < 1e7 ? ['kB', 1e3] : most < 1e10 ? ['MB', 1e6] : ['GB', 1e9];
  const nameOf = (unit: string) => (unit === 'bytes' ? (budgetUnit === 'bytes' ? bytesName : unit) : unit);
  return (
    <NumberSlider
      label="Budget"
      unit={nameOf(budgetUnit)}
      scale={budgetUnit === 'bytes' ? bytesScale : 1}
      value={budget}
      stops={roundStops(most / 1000, most)}
      isValid={isPositive}
      onChange={(next) => setParams({ budget: next })}
      unitControl={
        <Select
          aria-label="Budget counts"
          value={budgetUnit}
          onChange={({ target }) => setParams({ budgetIn: target.value, budget: undefined })}
        >
          {BUDGET_UNITS.map((unit) => (
            <option key={unit} value={unit}>
              {nameOf(unit)}
            </option>
          ))}
        </Select>
      }
    />
  );
}

function SinceSlider({ dataset, request, plan }: SettingsProps) {
  const listed = useAsync((call) => dataset.endpoint<typeof Change>('change', call).revisions(), [dataset]);
  const earlier = listed.value?.versions.filter((version) => version < dataset.version).reverse() ?? [];
  const found = request.since === undefined ? plan?.sinceVersion : undefined;
  return (
    <NumberSlider
      label="Changed since version"
      unit={found === undefined ? '' : found > 0 ? 'last compaction' : 'never compacted'}
      value={request.since ?? found ?? 0}
      stops={[0, ...earlier, dataset.version]}
      isValid={(version) => Number.isInteger(version) && version >= 0 && version <= dataset.version}
      onChange={(since) => setParams({ since })}
    />
  );
}
