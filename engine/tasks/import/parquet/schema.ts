// From Parquet's schema to our fields, with the levels at which each of them exists.
import type { SchemaElement, SchemaTree } from 'hyparquet';
import type { LanceField, LanceType, TimeUnit } from '../../../arrow/field.ts';
import { logicalTypeOf, unstorable } from '../../../arrow/from-arrow-type.ts';
import { checkLimit } from '../../../limits.ts';

export interface Levels {
  /** A value with at least this definition level has a slot in the field's array, */
  slot: number;
  /** and with at least this one the slot is not null. */
  defined: number;
  /** How many lists the field lies in. */
  depth: number;
}

export interface Column extends Levels {
  field: LanceField;
  children: Column[];
  /** The schema from its root down, for a column that holds values. */
  path?: SchemaTree[];
}

const UNITS: Record<string, TimeUnit> = { MILLIS: 'ms', MICROS: 'us', NANOS: 'ns' };

function valueType(element: SchemaElement): LanceType {
  const { type, logical_type: logical, type_length: length = 0 } = element;
  const converted = element.converted_type ?? '';
  const is = (name: string) => logical?.type === name || converted === name;
  if (is('NULL')) return { kind: 'null' };
  if (is('DECIMAL')) {
    const { precision = 0, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
    if (precision > 76) throw unstorable(element.name, `has ${precision} digits`, 'Cast it to text.');
    return { kind: 'decimal', bits: precision > 38 ? 256 : 128, precision, scale };
  }
  if (type === 'INT96') return { kind: 'timestamp', bits: 64, unit: 'ns' };
  if (type === 'BOOLEAN') return { kind: 'bool', bits: 1 };
  if (type === 'FLOAT' || type === 'DOUBLE') return { kind: 'float', bits: type === 'FLOAT' ? 32 : 64 };
  if (type === 'BYTE_ARRAY')
    return { kind: ['STRING', 'UTF8', 'ENUM', 'JSON'].some(is) ? 'string' : 'binary', large: false };
  if (type === 'FIXED_LEN_BYTE_ARRAY')
    return is('FLOAT16') ? { kind: 'float', bits: 16 } : { kind: 'fixedBinary', bits: length * 8 };
  const bits = type === 'INT32' ? 32 : 64;
  if (is('DATE')) return { kind: 'date', bits: 32 };
  const [, moment = logical?.type, oldUnit] = /^(TIME|TIMESTAMP)_(\w+)$/.exec(converted) ?? [];
  const unit = UNITS[logical && 'unit' in logical ? logical.unit : oldUnit];
  if (moment === 'TIME') return { kind: 'time', bits, unit };
  if (moment === 'TIMESTAMP') {
    const isUtc = logical?.type !== 'TIMESTAMP' || logical.isAdjustedToUTC;
    return { kind: 'timestamp', bits: 64, unit, ...(isUtc && { zone: 'UTC' }) };
  }
  if (logical?.type === 'INTEGER') return { kind: 'int', bits: logical.bitWidth as 8, signed: logical.isSigned };
  const [, unsigned, width = bits] = /^(U?)INT_(\d+)$/.exec(converted) ?? [];
  return { kind: 'int', bits: Number(width) as 8, signed: !unsigned };
}

/** Arrow's writers note the types that Parquet has no word for. Dictionaries are left to Lance's own encoding. */
function withHint(type: LanceType, hint?: LanceType): LanceType {
  if (hint?.kind === 'dictionary') return withHint(type, hint.values.type);
  if (type.kind === 'timestamp' && hint?.kind === 'timestamp' && type.zone)
    return { ...type, zone: hint.zone ?? type.zone };
  if (type.kind === 'int' && type.bits === 64 && hint?.kind === 'duration') return hint;
  if (type.kind === 'list' && hint?.kind === 'fixedList') return hint;
  return 'large' in type && hint?.kind === type.kind ? hint : type;
}

function column(
  name: string,
  plain: LanceType,
  levels: Levels,
  nullable: boolean,
  children: Column[],
  hint?: LanceField,
): Column {
  const type = withHint(plain, hint?.type);
  const members = children.map(({ field }) => field);
  const [item] = members;
  if (type.kind === 'fixedList' && item.type.kind !== 'struct') Object.assign(item, { name: 'item', nullable: true });
  if (type.kind === 'list' && hint?.children[0]) item.name = hint.children[0].name;
  if (type.kind === 'map') {
    Object.assign(item, { name: 'entries', nullable: false });
    item.children[0].nullable = false;
  }
  const logicalType = logicalTypeOf(type, members);
  const field = { id: -1, name, type, logicalType, nullable, metadata: { ...hint?.metadata }, children: members };
  return { ...levels, field, children };
}

const inList = ({ defined, depth }: Levels): Levels => ({ slot: defined + 1, defined: defined + 1, depth: depth + 1 });

/** The node as a value, whatever its repetition. `levels` already count the node itself. */
function valueColumn(path: SchemaTree[], levels: Levels, hint?: LanceField): Column {
  const { element, children } = path[checkLimit('nesting', path.length) - 1];
  const nullable = element.repetition_type === 'OPTIONAL';
  const make = (type: LanceType, members: Column[]) => column(element.name, type, levels, nullable, members, hint);
  if (element.type) return { ...make(valueType(element), []), path };
  if (children.length === 0) throw unstorable(element.name, 'is a group without members', 'Leave it out.');
  const [repeated] = children;
  const annotation = element.logical_type?.type ?? element.converted_type ?? '';
  const isWrapper = children.length === 1 && repeated.element.repetition_type === 'REPEATED';
  if (!isWrapper || !/^(LIST|MAP)/.test(annotation)) {
    return make(
      { kind: 'struct' },
      children.map((child, i) => columnOf([...path, child], levels, hint?.children[i])),
    );
  }
  const [inner, itemHint] = [[...path, repeated], hint?.children[0]];
  if (annotation !== 'LIST' && repeated.children.length === 2)
    return make({ kind: 'map' }, [valueColumn(inner, inList(levels), itemHint)]);
  // In the old two-level form, the repeated node is itself the item.
  const isItem = repeated.children.length !== 1 || ['array', `${element.name}_tuple`].includes(repeated.element.name);
  const item = isItem
    ? valueColumn(inner, inList(levels), itemHint)
    : columnOf([...inner, repeated.children[0]], inList(levels), itemHint);
  return make({ kind: 'list', large: false }, [item]);
}

export function columnOf(path: SchemaTree[], parent: Levels, hint?: LanceField): Column {
  const { name, repetition_type: repetition } = path[path.length - 1].element;
  const levels = {
    slot: parent.slot,
    depth: parent.depth,
    defined: parent.defined + (repetition === 'OPTIONAL' ? 1 : 0),
  };
  if (repetition !== 'REPEATED') return valueColumn(path, levels, hint);
  return column(
    name,
    { kind: 'list', large: false },
    levels,
    false,
    [valueColumn(path, inList(levels), hint?.children[0])],
    hint,
  );
}

export function leavesOf(parent: Column): Column[] {
  return parent.path ? [parent] : parent.children.flatMap(leavesOf);
}
