export type TimeUnit = 's' | 'ms' | 'us' | 'ns';

export interface IntType {
  kind: 'int';
  bits: 8 | 16 | 32 | 64;
  signed: boolean;
}

/** Types whose values all take `bits` bits. */
export type FixedWidthType =
  | IntType
  | { kind: 'bool'; bits: 1 }
  | { kind: 'float'; bits: 16 | 32 | 64 }
  | { kind: 'decimal'; bits: 32 | 64 | 128 | 256; precision: number; scale: number }
  /** Days in 32 bits, or milliseconds in 64. */
  | { kind: 'date'; bits: 32 | 64 }
  | { kind: 'time'; bits: 32 | 64; unit: TimeUnit }
  | { kind: 'timestamp'; bits: 64; unit: TimeUnit; zone?: string }
  | { kind: 'duration'; bits: 64; unit: TimeUnit }
  | { kind: 'fixedBinary'; bits: number };

export type LanceType =
  | FixedWidthType
  | { kind: 'null' }
  | { kind: 'string' | 'binary'; large: boolean }
  | { kind: 'list'; large: boolean }
  | { kind: 'fixedList'; size: number }
  | { kind: 'struct' }
  | { kind: 'map' }
  | { kind: 'dictionary'; keys: IntType; values: LanceField };

/** A field as plain data, so that it can cross to a worker or to the page. */
export interface LanceField {
  /** Lance's field id; -1 where Lance has none, as for the item of a vector. */
  id: number;
  name: string;
  type: LanceType;
  /** Lance's own spelling of the type, such as `fixed_size_list:float:768`. */
  logicalType: string;
  nullable: boolean;
  metadata: Record<string, string>;
  /** A struct's members, the one item of a list or fixed-size list, or a map's one struct of key and value. */
  children: LanceField[];
}

/** A nameless field of unsigned integers, for keys and levels. */
export function uintField(bits: IntType['bits']): LanceField {
  const type = { kind: 'int', bits, signed: false } as const;
  return { id: -1, name: '', type, logicalType: `uint${bits}`, nullable: false, metadata: {}, children: [] };
}

/** The bits of one value, vectors included; undefined where values differ in size. */
export function fixedBitsOf({ type, children }: LanceField): number | undefined {
  if (type.kind !== 'fixedList') return 'bits' in type ? type.bits : undefined;
  const itemBits = fixedBitsOf(children[0]);
  return itemBits === undefined ? undefined : itemBits * type.size;
}

export function isVariableWidth({ type }: LanceField): boolean {
  return type.kind === 'string' || type.kind === 'binary';
}

export function isList({ type }: LanceField): boolean {
  return type.kind === 'list' || type.kind === 'map';
}

/** Every field of a tree, parents first. */
export function flattenFields(fields: readonly LanceField[]): LanceField[] {
  return fields.flatMap((field) => [field, ...flattenFields(field.children)]);
}
