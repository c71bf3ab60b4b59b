// How each of our types is declared in Parquet, and its values as the writer library takes them.
import type { SchemaElement } from 'hyparquet-writer';
import { getBit } from '../../arrow/bitmap.ts';
import type { LanceField } from '../../arrow/field.ts';
import { floatOf } from '../../arrow/text/number-text.ts';
import { bytesOf, integerOf, memberAt, memberCount, type Value } from '../../arrow/text/value.ts';
import { LanceError } from '../../errors.ts';

type Declaration = Omit<SchemaElement, 'name'>;
type Convert = (value: Value) => unknown;

export interface ParquetColumn {
  /** Parents first. */
  elements: SchemaElement[];
  convert(value: Value | null): unknown;
}

/** Parquet has no seconds. */
const UNITS = { s: 'MILLIS', ms: 'MILLIS', us: 'MICROS', ns: 'NANOS' } as const;

function ticksOf(value: Value, unit: keyof typeof UNITS, bits: number): number | bigint {
  const ticks = integerOf(value) * (unit === 's' ? 1000n : 1n);
  if (BigInt.asIntN(bits, ticks) === ticks) return bits === 32 ? Number(ticks) : ticks;
  throw new LanceError('limit', `A time in "${value.field.name}" is too large for Parquet. Export it as Arrow.`);
}

function leafOf({ type, name }: LanceField): [Declaration, Convert] {
  switch (type.kind) {
    case 'bool':
      return [{ type: 'BOOLEAN' }, ({ data, index }) => getBit(data.values as Uint8Array, index)];
    case 'int': {
      // The library writes the newer annotation of integers in a form that Arrow's reader refuses.
      const converted_type = `${type.signed ? 'INT' : 'UINT'}_${type.bits}` as const;
      if (type.bits < 64) return [{ type: 'INT32', converted_type }, (value) => Number(integerOf(value))];
      return [{ type: 'INT64', converted_type }, integerOf];
    }
    case 'float': {
      const half: Declaration = { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 2, logical_type: { type: 'FLOAT16' } };
      const declaration: Declaration = type.bits === 16 ? half : { type: type.bits === 32 ? 'FLOAT' : 'DOUBLE' };
      return [declaration, (value) => floatOf(value, `float${type.bits}`)];
    }
    case 'decimal': {
      const { precision, scale, bits } = type;
      if (scale < 0 || scale > precision) break;
      const storage = { type: 'FIXED_LEN_BYTE_ARRAY', type_length: bits / 8, converted_type: 'DECIMAL' } as const;
      return [{ ...storage, precision, scale, logical_type: { type: 'DECIMAL', precision, scale } }, integerOf];
    }
    case 'date':
      if (type.bits === 32) return [{ type: 'INT32', converted_type: 'DATE' }, (value) => Number(integerOf(value))];
      return [
        { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit: 'MILLIS' } },
        integerOf,
      ];
    case 'time':
    case 'timestamp': {
      const isAdjustedToUTC = type.kind === 'timestamp' && Boolean(type.zone);
      const logical_type = {
        type: type.kind === 'time' ? 'TIME' : 'TIMESTAMP',
        isAdjustedToUTC,
        unit: UNITS[type.unit],
      } as const;
      return [{ type: `INT${type.bits}`, logical_type }, (value) => ticksOf(value, type.unit, type.bits)];
    }
    case 'duration':
      return [{ type: 'INT64' }, integerOf];
    case 'string':
      return [{ type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } }, bytesOf];
    case 'binary':
      return [{ type: 'BYTE_ARRAY' }, bytesOf];
    case 'fixedBinary':
      if (type.bits === 0) break;
      return [{ type: 'FIXED_LEN_BYTE_ARRAY', type_length: type.bits / 8 }, bytesOf];
    case 'null':
      return [{ type: 'INT32', logical_type: { type: 'NULL' } }, () => null];
  }
  throw new LanceError('unsupported', `Parquet has no type for "${name}". Hide that column, or export it as Arrow.`);
}

const membersOf = (value: Value) => Array.from({ length: memberCount(value) }, (_, at) => memberAt(value, at));

function groupOf({ type, children }: LanceField): [Declaration, Convert, SchemaElement[]] {
  if (type.kind === 'struct') {
    const members = children.map((child) => parquetColumn(child));
    const convert: Convert = (value) =>
      Object.fromEntries(membersOf(value).map((member, at) => [member.name, members[at].convert(member.value)]));
    return [{ num_children: members.length }, convert, members.flatMap(({ elements }) => elements)];
  }
  if (type.kind === 'map') {
    const [keyField, itemField] = children[0].children;
    const [key, item] = [parquetColumn(keyField, 'key', 'REQUIRED'), parquetColumn(itemField, 'value')];
    return [
      { num_children: 1, converted_type: 'MAP', logical_type: { type: 'MAP' } },
      (value) =>
        membersOf(value).map((entry) => ({ key: key.convert(entry.key ?? null), value: item.convert(entry.value) })),
      [{ name: 'key_value', repetition_type: 'REPEATED', num_children: 2 }, ...key.elements, ...item.elements],
    ];
  }
  const item = parquetColumn(children[0], 'element');
  return [
    { num_children: 1, converted_type: 'LIST', logical_type: { type: 'LIST' } },
    (value) => membersOf(value).map((member) => item.convert(member.value)),
    [{ name: 'list', repetition_type: 'REPEATED', num_children: 1 }, ...item.elements],
  ];
}

/** The field must hold no dictionary. */
export function parquetColumn(
  field: LanceField,
  name = field.name,
  repetition_type: 'OPTIONAL' | 'REQUIRED' = 'OPTIONAL',
): ParquetColumn {
  const [declaration, convert, inner = []] = field.children.length > 0 ? groupOf(field) : leafOf(field);
  return {
    elements: [{ name, repetition_type, ...declaration }, ...inner],
    convert: (value) => value && convert(value),
  };
}
