// The pylance code that reads what the grid shows.

export interface SnippetView {
  /** Without any credential. */
  address: string;
  /** Whether pylance opens the address as it is. */
  isReachable: boolean;
  storageOptions?: Record<string, string | undefined>;
  version: number;
  branch?: string;
  /** Absent for all of them. */
  columns?: string[];
  filter?: string;
  sort?: { column: string; descending: boolean };
  nearest?: { column: string; to: number | ArrayLike<number>; metric: string; k: number };
}

/** A Python string on one line, with nothing in it that is invisible or reorders the code around it. */
function quote(text: string): string {
  return JSON.stringify(text).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (character) => {
    const hex = (character.codePointAt(0) as number).toString(16);
    return hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`;
  });
}

function opening({ address, isReachable, storageOptions = {}, version, branch }: SnippetView): string[] {
  const options = Object.entries(storageOptions).flatMap(([key, value]) =>
    value ? `${quote(key)}: ${quote(value)}` : [],
  );
  const place = quote(address) + (options.length > 0 ? `, storage_options={${options.join(', ')}}` : '');
  return [
    ...(isReachable ? [] : ["# Put the dataset's path or its bucket address here."]),
    branch
      ? `dataset = lance.dataset(${place}).checkout_version((${quote(branch)}, ${version}))`
      : `dataset = lance.dataset(${place}, version=${version})`,
  ];
}

function vectorLine({ column, to }: NonNullable<SnippetView['nearest']>): string {
  if (typeof to !== 'number') return `vector = [${Array.from(to).join(', ')}]`;
  return `vector = dataset.take([${to}], columns=[${quote(column)}])[0][0].as_py()`;
}

export function pythonSnippet(view: SnippetView): string {
  const { columns, filter, sort, nearest } = view;
  const ordering = sort && `${quote(sort.column)}, ascending=${sort.descending ? 'False' : 'True'}, nulls_first=False`;
  const options = [
    columns && `columns=[${[...columns, ...(nearest ? ['_distance'] : [])].map(quote).join(', ')}]`,
    filter && `filter=${quote(filter)}`,
    filter && nearest && 'prefilter=True',
    ordering && `order_by=[ColumnOrdering(${ordering})]`,
    nearest &&
      `nearest={"column": ${quote(nearest.column)}, "q": vector, "k": ${nearest.k}, "metric": ${quote(nearest.metric)}, "use_index": False}`,
  ].filter(Boolean);
  return [
    'import lance',
    ...(sort ? ['from lance.dataset import ColumnOrdering'] : []),
    '',
    ...opening(view),
    ...(nearest ? [vectorLine(nearest)] : []),
    `table = dataset.to_table(${options.map((option) => `\n    ${option},`).join('')}${options.length > 0 ? '\n' : ''})`,
    '',
  ].join('\n');
}
