// Lance's spelling of types, such as `timestamp:us:UTC` or `fixed_size_list:float:768`.
import type { IntType, LanceField, LanceType, TimeUnit } from '../arrow/field.ts';
import { corrupt, unsupported } from '../errors.ts';
import { checkLimit } from '../limits.ts';

export const EXTENSION_NAME = 'ARROW:extension:name';
const BFLOAT16 = 'lance.bfloat16';

const NAMED_TYPES = new Map<string, LanceType>([
  ['null', { kind: 'null' }],
  ['bool', { kind: 'bool', bits: 1 }],
  ['halffloat', { kind: 'float', bits: 16 }],
  ['float', { kind: 'float', bits: 32 }],
  ['double', { kind: 'float', bits: 64 }],
  ['string', { kind: 'string', large: false }],
  ['large_string', { kind: 'string', large: true }],
  ['binary', { kind: 'binary', large: false }],
  ['large_binary', { kind: 'binary', large: true }],
  ['blob', { kind: 'binary', large: true }],
  ['json', { kind: 'binary', large: true }],
  ['date32:day', { kind: 'date', bits: 32 }],
  ['date64:ms', { kind: 'date', bits: 64 }],
  ['time32:s', { kind: 'time', bits: 32, unit: 's' }],
  ['time32:ms', { kind: 'time', bits: 32, unit: 'ms' }],
  ['time64:us', { kind: 'time', bits: 64, unit: 'us' }],
  ['time64:ns', { kind: 'time', bits: 64, unit: 'ns' }],
  ['struct', { kind: 'struct' }],
  ['map', { kind: 'map' }],
  ['list', { kind: 'list', large: false }],
  ['list.struct', { kind: 'list', large: false }],
  ['large_list', { kind: 'list', large: true }],
  ['large_list.struct', { kind: 'list', large: true }],
]);

export interface ParsedType {
  type: LanceType;
  /** The item of a vector, which the type names and the schema does not list. */
  impliedChild?: LanceField;
}

function impliedField(name: string, logicalType: string, depth: number): LanceField {
  const isBfloat = logicalType === BFLOAT16;
  const stored = isBfloat ? 'fixed_size_binary:2' : logicalType;
  const { type, impliedChild } = parseLogicalType(stored, depth + 1);
  const needsChildren = ['list', 'map', 'struct', 'fixedList'].includes(type.kind);
  if (needsChildren && !impliedChild) throw unsupported(`the type ${logicalType} inside a vector or dictionary`);
  const metadata: Record<string, string> = isBfloat
    ? { [EXTENSION_NAME]: BFLOAT16, 'ARROW:extension:metadata': '' }
    : {};
  return {
    id: -1,
    name,
    type,
    logicalType: stored,
    nullable: true,
    metadata,
    children: impliedChild ? [impliedChild] : [],
  };
}

function sizeOf(digits: string): number {
  if (Number(digits) >= 2 ** 31) throw corrupt(`a type claims a size of ${digits}`);
  return Number(digits);
}

const PATTERNS: [RegExp, (parts: string[], depth: number) => ParsedType][] = [
  [
    /^(u?)int(8|16|32|64)$/,
    ([u, bits]) => ({ type: { kind: 'int', bits: Number(bits) as IntType['bits'], signed: !u } }),
  ],
  [/^duration:([mun]?s)$/, ([unit]) => ({ type: { kind: 'duration', bits: 64, unit: unit as TimeUnit } })],
  [/^fixed_size_binary:(\d+)$/, ([bytes]) => ({ type: { kind: 'fixedBinary', bits: sizeOf(bytes) * 8 } })],
  [
    /^timestamp:([mun]?s)(?::-|:(.*))?$/,
    ([unit, zone]) => ({ type: { kind: 'timestamp', bits: 64, unit: unit as TimeUnit, ...(zone && { zone }) } }),
  ],
  [
    /^decimal:(32|64|128|256):(\d{1,3}):(-?\d{1,3})$/,
    ([bits, precision, scale]) => ({
      type: { kind: 'decimal', bits: Number(bits) as 128, precision: Number(precision), scale: Number(scale) },
    }),
  ],
  [
    /^fixed_size_list:(.+):(\d+)$/,
    ([item, size], depth) => ({
      type: { kind: 'fixedList', size: sizeOf(size) },
      impliedChild: item === 'struct' ? undefined : impliedField('item', item, depth),
    }),
  ],
  [
    /^dict:(.+):(u?int(?:8|16|32|64)):(?:true|false)$/,
    ([values, keys], depth) => ({
      type: {
        kind: 'dictionary',
        keys: parseLogicalType(keys).type as IntType,
        values: impliedField('', values, depth),
      },
    }),
  ],
];

export function parseLogicalType(logicalType: string, depth = 0): ParsedType {
  checkLimit('nesting', depth);
  const type = NAMED_TYPES.get(logicalType);
  if (type) return { type };
  for (const [pattern, parse] of PATTERNS) {
    const match = pattern.exec(logicalType);
    if (match) return parse(match.slice(1), depth);
  }
  throw unsupported(`the type "${logicalType.slice(0, 100)}"`);
}
