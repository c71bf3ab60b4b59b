import type { LanceField } from '../../../arrow/field.ts';
import { invalid } from '../../../errors.ts';
import { parseLogicalType } from '../../../file/logical-type.ts';

const PLAIN_NAMES: Record<string, string> = {
  string: 'text',
  large_string: 'text',
  bool: 'true or false',
  double: 'a number that a double holds exactly',
  null: 'empty',
  int64: 'a whole number of 64 bits',
  'date32:day': 'a date',
};

export function fieldOfType(name: string, logicalType: string, members?: LanceField[]): LanceField {
  const { type, impliedChild } = parseLogicalType(logicalType);
  const children = members ?? (impliedChild ? [impliedChild] : []);
  return { id: -1, name, type, logicalType, nullable: true, metadata: {}, children };
}

function isStorable({ type, children }: LanceField): boolean {
  if (type.kind === 'fixedList') return type.size > 0 && children.length === 1;
  if (type.kind === 'decimal')
    return type.bits >= 128 && type.precision > 0 && type.precision <= (type.bits * 38) / 128;
  return type.kind !== 'list' && type.kind !== 'map' && type.kind !== 'struct';
}

/** For a type that a user named. */
export function chosenField(name: string, logicalType: string): LanceField {
  let cause: unknown;
  try {
    const field = fieldOfType(name, logicalType);
    if (isStorable(field)) return field;
  } catch (error) {
    cause = error;
  }
  const examples = 'string, int64, double, bool, date32:day, timestamp:us:UTC or decimal:128:12:2';
  throw invalid(`"${name}" cannot have the type ${logicalType}. Use one such as ${examples}.`, {
    cause,
  });
}

/** What a value of the field is, after "is not". */
export function describeType({ type, logicalType, children }: LanceField): string {
  if (type.kind === 'struct') return `an object with only ${children.map(({ name }) => name).join(', ')}`;
  if (type.kind === 'fixedList') return `a list of ${type.size}`;
  if (type.kind === 'list') return 'a list';
  if (type.kind === 'timestamp') return `a date and time ${type.zone ? 'with' : 'without'} a zone, in ${type.unit}`;
  return PLAIN_NAMES[logicalType] ?? `of the type ${logicalType}`;
}
