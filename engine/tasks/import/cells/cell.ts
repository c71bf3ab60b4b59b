/** A value as CSV or JSON gives it. Undefined is a member that a record lacks. */
export type Cell = string | number | boolean | null | undefined | Cell[] | { [key: string]: Cell };

export type CellObject = { [key: string]: Cell };

export interface CellBatch {
  /** Each is as long as `rows`. */
  columns: Map<string, Cell[]>;
  /** The number of each row in the file. */
  rows: number[];
}

/** A JSON number that must keep all its digits is an object with this one key, which no file has. */
export const NUMBER_KEY = `#${Math.random().toString(36).slice(2, 8)}`;

export function numberText(cell: Cell): string | undefined {
  if (typeof cell === 'number') return String(cell);
  return typeof cell === 'object' && cell !== null ? ((cell as CellObject)[NUMBER_KEY] as string) : undefined;
}

export function isObject(cell: Cell): cell is CellObject {
  return typeof cell === 'object' && cell !== null && !Array.isArray(cell) && !(NUMBER_KEY in cell);
}

export function memberOf(object: CellObject, key: string): Cell {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

function cellJson(cell: Cell): string {
  if (Array.isArray(cell)) return `[${cell.map(cellJson).join(',')}]`;
  if (!isObject(cell)) return numberText(cell) ?? JSON.stringify(cell);
  const members = Object.entries(cell).map(([key, member]) => `${JSON.stringify(key)}:${cellJson(member)}`);
  return `{${members.join(',')}}`;
}

/** A string as it is, and anything else as JSON. */
export function cellText(cell: Cell): string {
  return typeof cell === 'string' ? cell : cellJson(cell);
}
