// The public face of adding a column. Each object's own properties are plain data, so JSON or `postMessage`
// carries it to another worker, where `resumeAddColumn` gives it its methods back.
import type { Field, Vector } from 'apache-arrow';
import { arrayFromArrow } from './arrow/from-arrow.ts';
import { fieldFromArrow } from './arrow/from-arrow-type.ts';
import { Dataset } from './dataset.ts';
import { invalid } from './errors.ts';
import type { StoreOptions } from './io/store.ts';
import { checkOut } from './table/commit/check-out.ts';
import { checkSameType } from './table/commit/match-schema.ts';
import type { OpenTable } from './table/commit/writable.ts';
import type { Snapshot } from './table/snapshot.ts';
import { type ColumnFile, writeColumnFile } from './tasks/add-column/column-file.ts';
import { commitColumn, discardColumnFiles } from './tasks/add-column/finish.ts';
import { baseOf, checkUnchanged, describeColumn, type NewColumn } from './tasks/add-column/new-column.ts';
import { type ColumnPart, type StepOptions, stageByPosition, stageByRowId } from './tasks/add-column/parts.ts';
import { type FilePlan, planFiles } from './tasks/add-column/plan-files.ts';

export type { ColumnFile, ColumnPart, StepOptions as AddColumnOptions };

export class AddColumnTask {
  readonly kind = 'add-column';
  readonly #base: Snapshot;

  /** @internal */
  constructor(
    base: Snapshot,
    readonly column: NewColumn,
  ) {
    this.#base = base;
  }

  /** Stages the values of the live rows from `rowStart` on. */
  async addOrdinalData(values: Vector, rowStart: number, options?: StepOptions): Promise<ColumnPart> {
    return stageByPosition(this.#base, this.column, this.#chunksOf(values), rowStart, options);
  }

  /** Stages one value for each of the stable row ids, which may come in any order. */
  async addIdData(values: Vector, rowIds: Iterable<bigint | number>, options?: StepOptions): Promise<ColumnPart> {
    return stageByRowId(this.#base, this.column, this.#chunksOf(values), rowIds, options);
  }

  /** Works out one task for each fragment. Rows that no part covers become null. */
  async planCommit(parts: readonly ColumnPart[], { signal }: StoreOptions = {}): Promise<AddColumnCommit> {
    checkUnchanged(this.#base, await checkOut(this.#base, { signal }), this.column);
    return new AddColumnCommit(this.#base, this.column, await planFiles(this.#base, this.column, parts, signal));
  }

  /** Gives up, and removes what every worker has staged. After the commit it does nothing. */
  abort(): Promise<void> {
    return discardColumnFiles(this.#base, this.column);
  }

  #chunksOf(values: Vector) {
    if (!Array.isArray(values?.data)) throw invalid('Give the values as an Arrow Vector.');
    const { valueField } = this.column;
    checkSameType(fieldFromArrow({ name: valueField.name, type: values.type, nullable: true }), valueField);
    return values.data.map((chunk) => arrayFromArrow(chunk));
  }
}

export class ColumnFileTask {
  readonly kind = 'add-column-file';
  readonly #base: Snapshot;

  /** @internal */
  constructor(
    base: Snapshot,
    readonly column: NewColumn,
    readonly plan: FilePlan,
  ) {
    this.#base = base;
  }

  /** Writes one fragment's file. It can be run again after a failure. */
  execute(options?: StepOptions): Promise<ColumnFile> {
    return writeColumnFile(this.#base, this.column, this.plan, options);
  }
}

export class AddColumnCommit {
  readonly kind = 'add-column-commit';
  readonly tasks: ColumnFileTask[];
  readonly #base: Snapshot;

  /** @internal */
  constructor(
    base: Snapshot,
    readonly column: NewColumn,
    plans: FilePlan[],
  ) {
    this.#base = base;
    this.tasks = plans.map((plan) => new ColumnFileTask(base, column, plan));
  }

  /** Makes the one version that has the column, and removes the staged files. */
  async finishCommit(results: readonly ColumnFile[], { signal }: StoreOptions = {}): Promise<Dataset> {
    return new Dataset(await commitColumn(this.#base, this.column, results, signal));
  }
}

/** Checks that a column can be added to the open version. It changes nothing. */
export async function startAddColumn({ snapshot }: OpenTable, field: Field): Promise<AddColumnTask> {
  if (typeof field?.name !== 'string' || !field.type) {
    throw invalid('Give the column as an Arrow Field, with a name and a type.');
  }
  return new AddColumnTask(snapshot, describeColumn(snapshot, fieldFromArrow(field)));
}

type Step = AddColumnTask | ColumnFileTask | AddColumnCommit;

/** Revives a task, a commit or one of its tasks from a copy of its data. `dataset` may be any version of the table. */
export async function resumeAddColumn<T extends Step>(dataset: OpenTable, data: T): Promise<T>;
export async function resumeAddColumn({ snapshot }: OpenTable, data: Step): Promise<Step> {
  const base = data?.column && (await baseOf(snapshot, data.column));
  if (base && data.kind === 'add-column') return new AddColumnTask(base, data.column);
  if (base && data.kind === 'add-column-file') return new ColumnFileTask(base, data.column, data.plan);
  if (base && data.kind === 'add-column-commit') {
    return new AddColumnCommit(
      base,
      data.column,
      data.tasks.map(({ plan }) => plan),
    );
  }
  throw invalid('This is no step of an add-column task. Give a parsed copy of one.');
}
