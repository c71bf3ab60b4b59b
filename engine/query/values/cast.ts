import type { LanceField, LanceType } from '../../arrow/field.ts';
import { floorDivide } from '../../arrow/time-units.ts';
import { DAY, toInstant, toWallClock } from './calendar.ts';
import { type Conversion, fromText, rescale, toText } from './cast-text.ts';
import { type Cell, type Integer, integer } from './cell.ts';
import { roundFloat } from './floats.ts';
import { boundsOf, hasItems, isBytes, isNumeric, isTemporal, tickOf, valueType } from './types.ts';

export const unchanged: Conversion = (cell) => cell;

const scaleOf = (type: LanceType) => (type.kind === 'decimal' ? type.scale : 0);
const zoneOf = (type: LanceType) => (type.kind === 'timestamp' ? type.zone : undefined);

export function roundHalfAway(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

/** Checks that an integer fits the type, and gives it its usual form. */
export function fitting(type: LanceType): (cell: Cell | undefined) => Integer | undefined {
  const [least, most] = boundsOf(type).map(integer);
  return (cell) => {
    const value = cell as Integer;
    if (!(value >= least && value <= most)) return undefined;
    if (typeof value === 'bigint') return integer(value);
    return Number.isSafeInteger(value) ? value + 0 : BigInt(value);
  };
}

function numberConversion(from: LanceType, to: LanceType): Conversion {
  const [fromScale, toScale] = [scaleOf(from), scaleOf(to)];
  if (to.kind === 'bool') return (cell) => cell !== 0;
  if (to.kind === 'float') return (cell) => roundFloat(Number(cell) / Number(`1e${fromScale}`), to.bits);
  if (from.kind === 'float') {
    const factor = Number(`1e${toScale}`);
    return (cell) => (to.kind === 'decimal' ? roundHalfAway((cell as number) * factor) : Math.trunc(cell as number));
  }
  if (fromScale === toScale) return from.kind === 'bool' ? Number : unchanged;
  if (to.kind !== 'decimal' && fromScale > 0) return (cell) => BigInt(cell as Integer) / 10n ** BigInt(fromScale);
  return (cell) => rescale(BigInt(cell as Integer), fromScale, toScale);
}

function timeConversion(from: LanceType, to: LanceType): Conversion | undefined {
  const [fromTick, toTick] = [tickOf(from), tickOf(to)];
  const nanoseconds = (cell: Cell) => BigInt(cell as Integer) * fromTick;
  if (from.kind === 'timestamp' && to.kind === 'date' && to.bits === 32)
    return (cell) => floorDivide(toWallClock(nanoseconds(cell), from.zone), DAY);
  const isPoint = [from, to].every(({ kind }) => kind === 'date' || kind === 'timestamp');
  if (from.kind !== to.kind && !isPoint) return undefined;
  const zone = zoneOf(from) ? undefined : zoneOf(to);
  return (cell) => toInstant((nanoseconds(cell) / toTick) * toTick, zone) / toTick;
}

function scalarConversion(from: LanceField, to: LanceField): Conversion | undefined {
  if (from.type.kind === 'string') return fromText(to) as Conversion | undefined;
  if (to.type.kind === 'string') return toText(from);
  if (isTemporal(from) && isTemporal(to)) return timeConversion(from.type, to.type);
  const kinds = [from.type.kind, to.type.kind];
  if (kinds.includes('bool') && !kinds.includes('int') && !kinds.includes('float')) return undefined;
  const isNumber = (field: LanceField) => isNumeric(field) || isTemporal(field) || field.type.kind === 'bool';
  return isNumber(from) && isNumber(to) ? numberConversion(from.type, to.type) : undefined;
}

/** How a value that is not null changes type; undefined if no value can. */
export function conversion(source: LanceField, target: LanceField): Conversion | undefined {
  const [from, to] = [valueType(source), valueType(target)];
  if (hasItems(from) && hasItems(to)) {
    const convert = conversion(from.children[0], to.children[0]);
    if (!convert || convert === unchanged) return convert;
    return (cell) => {
      const items = (cell as Cell[]).map((item) => (item === null ? null : convert(item)));
      return items.includes(undefined) ? undefined : (items as Cell[]);
    };
  }
  if (from.type.kind === 'null' || from.logicalType === to.logicalType) return unchanged;
  if (to.type.kind === 'string' ? from.type.kind === 'string' : isBytes(from) && isBytes(to)) return unchanged;
  const convert = scalarConversion(from, to);
  if (!convert || to.type.kind === 'float' || !(isNumeric(to) || isTemporal(to))) return convert;
  const narrow = fitting(to.type);
  return (cell) => narrow(convert(cell));
}

/** What a conversion multiplies stored integers by, where it does nothing else. */
export function exactFactor({ type: from }: LanceField, { type: to }: LanceField): bigint | undefined {
  if ([from, to].every(({ kind }) => kind === 'int' || kind === 'decimal'))
    return scaleOf(to) >= scaleOf(from) ? 10n ** BigInt(scaleOf(to) - scaleOf(from)) : undefined;
  const isTime = ('unit' in to || to.kind === 'date') && (from.kind === to.kind || from.kind === 'date');
  if (!isTime || (zoneOf(to) && !zoneOf(from)) || tickOf(from) < tickOf(to)) return undefined;
  return tickOf(from) / tickOf(to);
}
