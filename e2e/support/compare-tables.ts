import { type Schema, type Table, Type } from 'apache-arrow';
import { cellSpeller, haveSameBytes } from './exact-cells.ts';

const TYPE_PARAMETERS = [
  'bitWidth',
  'isSigned',
  'precision',
  'scale',
  'unit',
  'timezone',
  'byteWidth',
  'listSize',
  'keysSorted',
  'isOrdered',
];
const SHOWN_CHARACTERS = 160;

/**
 * Throws unless two tables are equal type for type (names, nullability, metadata) and cell for cell, bit for bit.
 * Batch borders, dictionary order and whatever lies under a null do not count.
 * `metadata: false` ignores schema and field metadata; `label` starts the message.
 */
export function assertSameTable(actual: Table, expected: Table, { label = 'Tables differ', ...options } = {}) {
  const differences = tableDifferences(actual, expected, options);
  if (differences.length > 0) throw new Error(`${label}:\n${differences.slice(0, 20).join('\n')}`);
}

/** Differences in the schema, else in the row count, else the first differing cell of each column. */
export function tableDifferences(actual: Table, expected: Table, options = {}) {
  const inSchema = schemaDifferences(actual.schema, expected.schema, options);
  if (inSchema.length > 0) return inSchema;
  if (actual.numRows !== expected.numRows) return [`${actual.numRows} rows, expected ${expected.numRows}`];
  return expected.schema.fields.flatMap((field, column) => {
    const chunks = (table) => table.batches.map((batch) => batch.data.children[column]).filter((data) => data?.length);
    const difference = firstDifferentCell(chunks(actual), chunks(expected));
    return difference ? [`${JSON.stringify(field.name)} ${difference}`] : [];
  });
}

function schemaDifferences(actual: Schema, expected: Schema, { metadata = true } = {}) {
  const [ours, theirs] = [actual, expected].map((schema) => [
    `${schema.fields.length} columns`,
    ...schema.fields.map((field) => spellField(field, metadata)),
    `schema metadata ${metadata ? spellMetadata(schema.metadata) : ''}`,
  ]);
  return theirs.flatMap((line, index) => (line === ours[index] ? [] : [`${ours[index]}, expected ${line}`]));
}

function spellMetadata(metadata) {
  return JSON.stringify([...(metadata ?? [])].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function spellField(field, withMetadata) {
  const metadata = withMetadata && field.metadata?.size ? ` ${spellMetadata(field.metadata)}` : '';
  const nullability = field.nullable ? '' : ' not null';
  return `${JSON.stringify(field.name)}: ${spellType(field.type, withMetadata)}${nullability}${metadata}`;
}

function spellType(type, withMetadata) {
  const parts = [
    ...TYPE_PARAMETERS.filter((name) => (type[name] ?? null) !== null).map((name) => `${name}=${type[name]}`),
    ...(type.typeId === Type.Dictionary
      ? [type.indices, type.dictionary].map((part) => spellType(part, withMetadata))
      : (type.children ?? []).map((child) => spellField(child, withMetadata))),
  ];
  return `${Type[type.typeId]}<${parts.join(', ')}>`;
}

function firstDifferentCell(actualChunks, expectedChunks) {
  const [actual, expected] = [actualChunks, expectedChunks].map((chunks) => ({ chunks, index: 0, start: 0 }));
  let row = 0;
  while (actual.index < actualChunks.length && expected.index < expectedChunks.length) {
    const sides = [actual, expected].map(({ chunks, index, start }) => ({ data: chunks[index], start }));
    const count = Math.min(...sides.map(({ data, start }) => data.length - start));
    if (!haveSameBytes(sides[0].data, actual.start, sides[1].data, expected.start, count)) {
      const [spellOurs, spellTheirs] = sides.map(({ data }) => cellSpeller(data));
      for (let step = 0; step < count; step++) {
        const [ours, theirs] = [spellOurs(actual.start + step), spellTheirs(expected.start + step)];
        if (ours !== theirs) return `row ${row + step}: ${contrast(ours, theirs)}`;
      }
    }
    for (const side of [actual, expected]) {
      side.start += count;
      if (side.start === side.chunks[side.index].length) Object.assign(side, { index: side.index + 1, start: 0 });
    }
    row += count;
  }
  const isLeftOver = actual.index < actualChunks.length || expected.index < expectedChunks.length;
  return isLeftOver ? `has a different length from row ${row}` : undefined;
}

/** Both spellings around the place where they part. */
function contrast(ours, theirs) {
  let same = 0;
  while (ours[same] === theirs[same]) same++;
  const start = Math.max(0, same - SHOWN_CHARACTERS / 2);
  const excerpt = (text) => (start > 0 ? '…' : '') + text.slice(start, start + SHOWN_CHARACTERS);
  return `${excerpt(ours)}, expected ${excerpt(theirs)}`;
}
