// From our plain fields and buffers to apache-arrow's classes, without copying values.
import {
  Binary,
  Bool,
  Data,
  type DataType,
  DateDay,
  DateMillisecond,
  Decimal,
  Dictionary,
  Duration,
  Field,
  FixedSizeBinary,
  FixedSizeList,
  Float16,
  Float32,
  Float64,
  Int8,
  Int16,
  Int32,
  Int64,
  LargeBinary,
  LargeList,
  LargeUtf8,
  List,
  Map_,
  makeData,
  Null,
  RecordBatch,
  Schema,
  Struct,
  Time,
  Timestamp,
  TimeUnit,
  Uint8,
  Uint16,
  Uint32,
  Uint64,
  Utf8,
  Vector,
} from 'apache-arrow';
import type { ArrayData } from './array-data.ts';
import { bytesOf, NO_BYTES, type TypedArrayClass, viewAs } from './bytes.ts';
import type { IntType, LanceField } from './field.ts';

const SIGNED = { 8: Int8, 16: Int16, 32: Int32, 64: Int64 };
const UNSIGNED = { 8: Uint8, 16: Uint16, 32: Uint32, 64: Uint64 };
const FLOATS = { 16: Float16, 32: Float32, 64: Float64 };
const UNITS = { s: TimeUnit.SECOND, ms: TimeUnit.MILLISECOND, us: TimeUnit.MICROSECOND, ns: TimeUnit.NANOSECOND };

function toArrowInt({ bits, signed }: IntType) {
  return new (signed ? SIGNED : UNSIGNED)[bits]();
}

export function toArrowType({ type, children }: LanceField): DataType {
  const fields = children.map(toArrowField);
  switch (type.kind) {
    case 'null':
      return new Null();
    case 'bool':
      return new Bool();
    case 'int':
      return toArrowInt(type);
    case 'float':
      return new FLOATS[type.bits]();
    case 'decimal':
      return new Decimal(type.scale, type.precision, type.bits);
    case 'date':
      return type.bits === 32 ? new DateDay() : new DateMillisecond();
    case 'time':
      return new Time(UNITS[type.unit], type.bits);
    case 'timestamp':
      return new Timestamp(UNITS[type.unit], type.zone ?? null);
    case 'duration':
      return new Duration(UNITS[type.unit]);
    case 'fixedBinary':
      return new FixedSizeBinary(type.bits / 8);
    case 'string':
      return type.large ? new LargeUtf8() : new Utf8();
    case 'binary':
      return type.large ? new LargeBinary() : new Binary();
    case 'list':
      return type.large ? new LargeList(fields[0]) : new List(fields[0]);
    case 'fixedList':
      return new FixedSizeList(type.size, fields[0]);
    case 'struct':
      return new Struct(fields);
    case 'map':
      return new Map_(fields[0] as Field<Struct>);
    case 'dictionary':
      // apache-arrow reads 64-bit keys, though its types do not admit them.
      return new Dictionary(toArrowType(type.values), toArrowInt(type.keys) as Int32);
  }
}

function toArrowField(field: LanceField): Field {
  return new Field(field.name, toArrowType(field), field.nullable, new Map(Object.entries(field.metadata)));
}

export function toArrowSchema(fields: readonly LanceField[], metadata: Record<string, string> = {}): Schema {
  return new Schema(fields.map(toArrowField), new Map(Object.entries(metadata)));
}

function widenOffsets(offsets: Int32Array): BigInt64Array {
  const halves = new Int32Array(offsets.length * 2);
  for (let i = 0; i < offsets.length; i++) halves[i * 2] = offsets[i];
  return viewAs(BigInt64Array, bytesOf(halves));
}

/** `type` comes from `toArrowType(field)`; batches share it so that their dictionary ids agree. */
export function toArrowData(field: LanceField, type: DataType, data: ArrayData): Data {
  const { length, validity, values, offsets } = data;
  if (field.type.kind === 'null') return makeData({ type: type as Null, length });
  const isLarge = 'large' in field.type && field.type.large;
  const { ArrayType } = field.type.kind === 'dictionary' ? (type as Dictionary).indices : type;
  const buffers = [
    offsets && isLarge ? widenOffsets(offsets) : offsets,
    values && viewAs(ArrayType as TypedArrayClass<Uint8Array>, values),
    validity ?? NO_BYTES,
  ];
  const children = data.children?.map((child, i) => toArrowData(field.children[i], type.children[i].type, child));
  const dictionary =
    field.type.kind === 'dictionary' && data.dictionary
      ? new Vector([toArrowData(field.type.values, (type as Dictionary).dictionary, data.dictionary)])
      : undefined;
  // A null count of -1 has apache-arrow count on first use.
  return new Data(type, 0, length, validity ? -1 : 0, buffers as never, children, dictionary);
}

export function toRecordBatch(
  schema: Schema,
  fields: readonly LanceField[],
  columns: readonly ArrayData[],
  length: number,
): RecordBatch {
  const children = columns.map((column, i) => toArrowData(fields[i], schema.fields[i].type, column));
  return new RecordBatch(schema, new Data(new Struct(schema.fields), 0, length, 0, undefined, children));
}
