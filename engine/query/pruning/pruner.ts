// Narrows down the rows of a fragment that a filter has to read.
import type { RowRange } from '../../arrow/array-data.ts';
import { countRows } from '../../arrow/ranges.ts';
import type { Pacer } from '../../io/pacer.ts';
import type { FragmentReader } from '../../table/fragment-reader.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { evaluate } from '../expression/evaluate.ts';
import { type Column, columnsOf, type Expression, junction } from '../expression/expression.ts';
import { TRUE } from '../expression/kernels.ts';
import { type Account, REASONS, type Saving, type SavingKind } from './account.ts';
import type { Condition } from './condition.ts';
import { IndexSearch } from './indices.ts';
import { judgePages } from './pages.ts';
import { intersect, subtract, unite } from './range-sets.ts';

/** Each holds its index's matches until the pass ends, so their number bounds the memory. */
const MAX_INDEX_SEARCHES = 8;

/** Physical rows. No match lies outside `possible`, and all of `certain` match. */
export interface Selection {
  possible: RowRange[];
  certain: RowRange[];
  savings: Saving[];
}

interface Step {
  usesIndex: boolean;
  select(reader: FragmentReader, within: RowRange[]): Promise<Selection>;
}

export interface PrunerOptions {
  snapshot: Snapshot;
  pacer: Pacer;
  account: Account;
  useIndices: boolean;
  usePages: boolean;
}

const unnarrowed = (within: RowRange[]): Selection => ({ possible: within, certain: [], savings: [] });

function saving(
  kind: SavingKind,
  { column }: Condition,
  skipped: RowRange[],
  accepted: RowRange[],
  index?: string,
): Saving[] {
  const [skippedRows, acceptedRows] = [countRows(skipped), countRows(accepted)];
  const why = REASONS[kind];
  return skippedRows + acceptedRows > 0
    ? [{ kind, column: column.path.join('.'), index, skippedRows, acceptedRows, why }]
    : [];
}

function conditionStep(
  condition: Condition,
  search: IndexSearch | undefined,
  { pacer, usePages }: PrunerOptions,
): Step {
  return {
    usesIndex: search !== undefined,
    async select(reader, within) {
      let { possible, certain, savings } = unnarrowed(within);
      const answer = await search?.answer(reader);
      if (answer) {
        possible = intersect(within, answer.rows);
        if (answer.isExact) certain = possible;
        savings = saving(answer.kind, condition, subtract(within, possible), certain, answer.index);
      }
      const isSettled = answer?.isExact || possible.length === 0;
      for (const { kind, rows, passes } of isSettled || !usePages
        ? []
        : await judgePages(condition, reader, possible, pacer)) {
        const settled = intersect(possible, [rows]);
        if (passes) certain = unite(certain, settled);
        else possible = subtract(possible, settled);
        savings.push(...saving(kind, condition, passes ? [] : settled, passes ? settled : []));
      }
      return { possible, certain, savings };
    },
  };
}

/** Each step looks only at the rows that those before it left. */
async function selectAll(steps: Step[], reader: FragmentReader, within: RowRange[]): Promise<Selection> {
  const selection: Selection = { possible: within, certain: within, savings: [] };
  for (const step of steps) {
    if (selection.possible.length === 0) break;
    const { possible, certain, savings } = await step.select(reader, selection.possible);
    selection.possible = possible;
    selection.certain = intersect(selection.certain, certain);
    selection.savings.push(...savings);
  }
  return selection;
}

async function selectAny(steps: Step[], reader: FragmentReader, within: RowRange[]): Promise<Selection> {
  const selection: Selection = { possible: [], certain: [], savings: [] };
  for (const step of steps) {
    const { possible, certain, savings } = await step.select(reader, within);
    selection.possible = unite(selection.possible, possible);
    selection.certain = unite(selection.certain, certain);
    selection.savings.push(...savings);
    if (certain.length === 0 && countRows(possible) === countRows(within)) return unnarrowed(within);
  }
  return selection;
}

/** The parts of AND or OR, with those on the same single column joined. */
function joinByColumn(kind: 'and' | 'or', args: Expression[]): Expression[] {
  const groups = new Map<Column | Expression, Expression[]>();
  for (const arg of args) {
    const [column, other] = columnsOf(arg);
    const key = column && !other ? column : arg;
    if (!groups.get(key)?.push(arg)) groups.set(key, [arg]);
  }
  return [...groups.values()].map((group) => junction(kind, group));
}

export function createPruner(filter: Expression, options: PrunerOptions): Step['select'] {
  const { snapshot, pacer, account, useIndices } = options;
  let searches = 0;

  function stepFor(expression: Expression): Step {
    const [column, other] = columnsOf(expression);
    if (!column) {
      const holds = evaluate(expression, { length: 1, arrays: new Map() })[0] === TRUE;
      return {
        usesIndex: false,
        select: async (_, within) => ({ possible: holds ? within : [], certain: holds ? within : [], savings: [] }),
      };
    }
    if (!other) {
      const condition = { column, expression };
      const search =
        useIndices && searches < MAX_INDEX_SEARCHES ? new IndexSearch(snapshot, condition, pacer, account) : undefined;
      if (search?.exists) searches++;
      return conditionStep(condition, search?.exists ? search : undefined, options);
    }
    const { kind } = expression;
    if (kind !== 'and' && kind !== 'or') return { usesIndex: false, select: async (_, within) => unnarrowed(within) };
    const steps = joinByColumn(kind, expression.args).map(stepFor);
    // Under AND an index may spare the other steps. Under OR they may show that it would be of no use.
    steps.sort((a, b) => (Number(b.usesIndex) - Number(a.usesIndex)) * (kind === 'and' ? 1 : -1));
    return {
      usesIndex: steps.some(({ usesIndex }) => usesIndex),
      select: (reader, within) => (kind === 'and' ? selectAll : selectAny)(steps, reader, within),
    };
  }

  return stepFor(filter).select;
}
