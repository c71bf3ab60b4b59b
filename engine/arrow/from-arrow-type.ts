// From apache-arrow's types to our plain fields. The objects may come from any copy or release of the package,
// so they are told apart by `typeId` alone.
import { type DataType, type Field, Type } from 'apache-arrow';
import { LanceError } from '../errors.ts';
import { checkLimit } from '../limits.ts';
import { type FixedWidthType, fixedBitsOf, type IntType, type LanceField, type LanceType } from './field.ts';
import { TIME_UNITS } from './time-units.ts';

const EXTENSION = 'ARROW:extension:name';
const FLOAT_BITS = [16, 32, 64] as const;
const FLOAT_NAMES = { 16: 'halffloat', 32: 'float', 64: 'double' };

/** The properties that one or another of apache-arrow's types has. */
interface TypeDetails {
  typeId: Type;
  bitWidth: number;
  isSigned: boolean;
  precision: number;
  scale: number;
  unit: number;
  timezone?: string | null;
  byteWidth: number;
  listSize: number;
  keysSorted: boolean;
  indices: DataType;
  dictionary: DataType;
}

export function unstorable(name: string, problem: string, cure: string): LanceError {
  return new LanceError('unsupported', `Lance cannot store "${name}", which ${problem}. ${cure}`);
}

function fixedWidthTypeOf(type: TypeDetails): FixedWidthType | undefined {
  const unit = TIME_UNITS[type.unit];
  switch (type.typeId) {
    case Type.Bool:
      return { kind: 'bool', bits: 1 };
    case Type.Int:
      return { kind: 'int', bits: type.bitWidth as IntType['bits'], signed: type.isSigned };
    case Type.Float:
      return { kind: 'float', bits: FLOAT_BITS[type.precision] };
    case Type.Decimal:
      if (type.bitWidth < 128) return undefined;
      return { kind: 'decimal', bits: type.bitWidth === 256 ? 256 : 128, precision: type.precision, scale: type.scale };
    case Type.Date:
      return { kind: 'date', bits: type.unit === 0 ? 32 : 64 };
    case Type.Time:
      return { kind: 'time', bits: type.unit < 2 ? 32 : 64, unit };
    case Type.Timestamp:
      return { kind: 'timestamp', bits: 64, unit, ...(type.timezone && { zone: type.timezone }) };
    case Type.Duration:
      return { kind: 'duration', bits: 64, unit };
    case Type.FixedSizeBinary:
      return type.byteWidth > 0 ? { kind: 'fixedBinary', bits: type.byteWidth * 8 } : undefined;
    default:
      return undefined;
  }
}

function typeOf(type: TypeDetails, path: string, depth: number): LanceType | undefined {
  switch (type.typeId) {
    case Type.Null:
      return { kind: 'null' };
    case Type.Utf8:
    case Type.Utf8View:
    case Type.LargeUtf8:
      return { kind: 'string', large: type.typeId === Type.LargeUtf8 };
    case Type.Binary:
    case Type.BinaryView:
    case Type.LargeBinary:
      return { kind: 'binary', large: type.typeId === Type.LargeBinary };
    case Type.List:
    case Type.LargeList:
      return { kind: 'list', large: type.typeId === Type.LargeList };
    case Type.FixedSizeList:
      return type.listSize > 0 ? { kind: 'fixedList', size: type.listSize } : undefined;
    case Type.Struct:
      return { kind: 'struct' };
    case Type.Map:
      if (type.keysSorted) throw unstorable(path, 'is a map with sorted keys', 'Declare its keys as unsorted.');
      return { kind: 'map' };
    case Type.Dictionary: {
      const values = fieldFromArrow({ name: '', type: type.dictionary, nullable: true }, path, depth + 1);
      // Lance cannot parse its own spelling of a dictionary whose value type has a colon in it.
      if (values.children.length > 0 || /:|^null$|^struct$/.test(values.logicalType)) {
        throw unstorable(path, `is a dictionary of ${values.logicalType}`, 'Cast it to the type of its values.');
      }
      return { kind: 'dictionary', keys: fixedWidthTypeOf(type.indices as unknown as TypeDetails) as IntType, values };
    }
    default:
      return fixedWidthTypeOf(type);
  }
}

/** Lance's spelling of a type. */
export function logicalTypeOf(type: LanceType, [item]: LanceField[] = []): string {
  const large = 'large' in type && type.large ? 'large_' : '';
  switch (type.kind) {
    case 'int':
      return `${type.signed ? '' : 'u'}int${type.bits}`;
    case 'float':
      return FLOAT_NAMES[type.bits];
    case 'decimal':
      return `decimal:${type.bits}:${type.precision}:${type.scale}`;
    case 'date':
      return type.bits === 32 ? 'date32:day' : 'date64:ms';
    case 'time':
      return `time${type.bits}:${type.unit}`;
    case 'timestamp':
      return `timestamp:${type.unit}:${type.zone ?? '-'}`;
    case 'duration':
      return `duration:${type.unit}`;
    case 'fixedBinary':
      return `fixed_size_binary:${type.bits / 8}`;
    case 'list':
      return `${large}list${item.type.kind === 'struct' ? '.struct' : ''}`;
    case 'fixedList':
      return `fixed_size_list:${item.metadata[EXTENSION] === 'lance.bfloat16' ? 'lance.bfloat16' : item.logicalType}:${type.size}`;
    case 'dictionary':
      return `dict:${type.values.logicalType}:${logicalTypeOf(type.keys)}:false`;
    default:
      return large + type.kind;
  }
}

type FieldLike = Pick<Field, 'name' | 'type' | 'nullable'> & Partial<Pick<Field, 'metadata'>>;

/** `path` names the field in errors. */
export function fieldFromArrow(field: FieldLike, path = field.name, depth = 0): LanceField {
  const type = typeOf(field.type, path, checkLimit('nesting', depth));
  if (!type) throw unstorable(path, `has the type ${field.type}`, 'Cast it to another type, or leave it out.');
  const members: Field[] = type.kind === 'dictionary' ? [] : (field.type.children ?? []);
  const children = members.map((child) => fieldFromArrow(child, `${path}.${child.name}`, depth + 1));
  const [item] = children;
  if (type.kind === 'struct') checkDistinctNames(children, `${path}.`);
  if (type.kind === 'map') item.nullable = item.children[0].nullable = false;
  if (type.kind === 'fixedList' && item.type.kind !== 'struct') {
    if (fixedBitsOf(item) === undefined && item.type.kind !== 'null')
      throw unstorable(path, `is a fixed-size list of ${item.logicalType}`, 'Make it an ordinary list.');
    // Lance keeps only the type of a vector's item.
    Object.assign(item, { name: 'item', nullable: true });
  }
  const { 'lance:field_id': _, ...metadata } = Object.fromEntries(field.metadata ?? []);
  const isJson = type.kind === 'binary' && type.large && metadata[EXTENSION] === 'lance.json';
  const logicalType = isJson ? 'json' : logicalTypeOf(type, children);
  return { id: -1, name: field.name, type, logicalType, nullable: Boolean(field.nullable), metadata, children };
}

export function checkDistinctNames(fields: LanceField[], prefix = ''): void {
  const names = new Set<string>();
  for (const { name } of fields) {
    if (names.has(name)) throw unstorable(prefix + name, 'is the name of two fields', 'Rename one of them.');
    names.add(name);
  }
}
