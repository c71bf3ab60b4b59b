import type { LanceField } from '../../engine/arrow/field.ts';

export function isBlobDescriptor({ type, metadata }: LanceField): boolean {
  return type.kind === 'struct' && 'lance-encoding:blob' in metadata;
}

/** A field's type in a few characters: `int64`, `float32[768]`, `list<string>`. */
export function typeLabel(field: LanceField): string {
  const { type, children, metadata } = field;
  if (field.logicalType === 'json') return 'json';
  if (isBlobDescriptor(field)) return 'blob';
  const extension = metadata['ARROW:extension:name'];
  if (extension) return extension.replace(/^(lance|arrow)\./, '');
  switch (type.kind) {
    case 'int':
      return `${type.signed ? '' : 'u'}int${type.bits}`;
    case 'float':
    case 'date':
      return `${type.kind}${type.bits}`;
    case 'decimal':
      return `decimal${type.bits}(${type.precision}, ${type.scale})`;
    case 'time':
    case 'duration':
      return `${type.kind}[${type.unit}]`;
    case 'timestamp':
      return `timestamp[${type.unit}${type.zone ? `, ${type.zone}` : ''}]`;
    case 'fixedBinary':
      return `binary[${type.bits / 8}]`;
    case 'string':
    case 'binary':
      return type.large ? `large_${type.kind}` : type.kind;
    case 'list':
      return `${type.large ? 'large_' : ''}list<${typeLabel(children[0])}>`;
    case 'fixedList':
      return `${typeLabel(children[0])}[${type.size}]`;
    case 'map':
      return `map<${children[0].children.map(typeLabel).join(', ')}>`;
    case 'dictionary':
      return `dictionary<${typeLabel(type.values)}>`;
    default:
      return type.kind;
  }
}
