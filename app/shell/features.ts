import type { ComponentType, ReactNode } from 'react';
import type { LanceField } from '../../engine/arrow/field.ts';
import type { OpenDataset } from '../../workers/client.ts';
import type { QuestionKind, Questions } from '../../workers/questions.ts';
import type { DatasetSource } from '../../workers/sources/source.ts';
import type { RowSource } from '../grid/row-source.ts';

export type Loader<Props> = () => Promise<{ default: ComponentType<Props> }>;

export interface ViewProps {
  dataset: OpenDataset;
}

export interface ColumnProps extends ViewProps {
  field: LanceField;
}

export interface CellProps extends ColumnProps {
  /** The row's offset among the table's live rows, whatever filter or order the grid shows. */
  offset: number;
}

export interface QuestionProps<Kind extends QuestionKind> {
  question: Questions[Kind]['question'];
  /** Call it with nothing to dismiss the question. */
  answer(value?: Questions[Kind]['answer']): void;
}

/** The places that a feature can fill, and the props that its component gets there. */
export interface SlotProps {
  startPage: object;
  /** Further ways in, on the start page. */
  startExtras: object;
  /** Replaces the plain error when a dataset does not open. */
  openFailure: { error: unknown; source: DatasetSource; retry(): void };
  /** Always mounted: drop targets, dialogs, bridges. */
  overlay: { dataset?: OpenDataset };
  headerActions: { dataset?: OpenDataset };
  notices: ViewProps;
  statusLine: ViewProps;
  gridToolbar: ViewProps & { /** The columns on show, in order. */ columns: LanceField[] };
  /** Gives the grid other rows than the table's own. Only the first that applies is used. */
  gridRows: ViewProps & { children(rows: RowSource): ReactNode };
  /** Under a column's name. Mounted for visible columns, once the first rows are painted. */
  columnHeader: ColumnProps;
  columnMenu: ColumnProps;
  cellMenu: CellProps;
  /** Replaces how the grid draws a value, which the grid then does not fetch. Its `when` decides for a whole column. */
  cellValue: CellProps;
  /** The same for the row panel. */
  rowValue: CellProps;
}

export type SlotName = keyof SlotProps;

export interface SlotEntry<Props> {
  load: Loader<Props>;
  /** Lower comes first; 0 by default. */
  order?: number;
  /** The code is not loaded until this holds. */
  when?(props: Props, params: URLSearchParams): boolean;
}

export interface View {
  /** The value of `?view=`. */
  id: string;
  label: string;
  order: number;
  load: Loader<ViewProps>;
}

/** The default export of `app/<folder>/feature.ts`. It loads with the shell, so it imports nothing but types. */
export interface Feature {
  views?: View[];
  slots?: { [Name in SlotName]?: SlotEntry<SlotProps[Name]>[] };
  questions?: { [Kind in QuestionKind]?: Loader<QuestionProps<Kind>> };
}

const features = Object.values(import.meta.glob<Feature>('../*/feature.ts', { eager: true, import: 'default' }));
const byOrder = (a: { order?: number }, b: { order?: number }) => (a.order ?? 0) - (b.order ?? 0);

export const views = features.flatMap((feature) => feature.views ?? []).sort(byOrder);

export function viewWithId(id?: string | null): View {
  return views.find((view) => view.id === id) ?? views[0];
}

export function slotEntries<Name extends SlotName>(name: Name): SlotEntry<SlotProps[Name]>[] {
  return features.flatMap((feature): SlotEntry<SlotProps[Name]>[] => feature.slots?.[name] ?? []).sort(byOrder);
}

export function questionLoader(kind: QuestionKind) {
  const feature = features.find(({ questions }) => questions?.[kind]);
  return feature?.questions?.[kind] as Loader<{ question: unknown; answer(value?: unknown): void }> | undefined;
}
