import { describe, expect, test } from 'vitest';
import { valueAt } from '../arrow/text/value.ts';
import { valueText } from '../arrow/text/value-text.ts';
import { compileColumn } from './computed-column.ts';
import { batchOf, evaluate } from './expression/evaluate.ts';
import { TRUE } from './expression/kernels.ts';
import { checkFilter, compileFilter } from './filter.ts';
import { andSql, columnSql, equalsSql, rangeSql, searchSql } from './sql/write.ts';
import { arrayOf } from './values/arrays.ts';
import { INT32, listOf, typeNamed } from './values/types.ts';

const [nan, inf] = [Number.NaN, Number.POSITIVE_INFINITY];
const column = (name, type, cells) => {
  const field = { ...(typeof type === 'string' ? typeNamed(type) : type), name };
  return { field, data: arrayOf(field, cells) };
};
const COLUMNS = [
  column('id', 'int64', [0, 1, 2, 3, 4, 5, 6]),
  column('f', 'double', [0, -0, nan, nan, null, 1.5, inf]),
  column('g', 'float', [0.1, -0, nan, 2, null, 1.5, 3]),
  column('h', 'halffloat', [0, -0, 1.5, 0.1, nan, 2, 3]),
  column('i', 'int8', [1, 2, 127, -128, null, 0, 5]),
  column('u', 'uint64', [1, 2, 2n ** 63n, 2n ** 64n - 1n, null, 0, 5]),
  column('d', 'decimal:128:10:2', [125, 200, -10, 0, null, 9999, 500]),
  column('s', 'string', ['a', '1', 'é😀', ' B ', null, 'a\\b', 'a\nb']),
  column('b', 'bool', [true, false, null, true, false, null, true]),
  column('ts', 'timestamp:us:-', [0, 3600e6, 18_000e6, 1.5e6, null, -1, 86_400e6]),
  column('tz', 'timestamp:s:America/New_York', [0, 3600, 18_000, 1, null, -1, 86_400]),
  column('da', 'date32:day', [0, 1, 2, 3, null, -1, 20_000]),
  column('tm', 'time32:s', [0, 1, 2, 3600, null, 5, 6]),
  column('bi', 'binary', ['a', '', '\xff', null, '1', 'ab', 'b']),
  column('l', listOf(INT32), [[1, 2], [], null, [null, 1], [3], [null], [2, 2]]),
  column('st', typeNamed('struct', [{ ...INT32, name: 'a b' }]), [[1], null, [null], [2], [2], [2], [2]]),
];
const fields = COLUMNS.map(({ field }) => field);
const dataOf = ({ name }) => COLUMNS.find(({ field }) => field.name === name).data;

/** The numbers of the rows that match, as digits. */
async function rows(text) {
  const { condition, columns } = await compileFilter(fields, text);
  const sources = columns.map(({ source }) => dataOf(source));
  return [...evaluate(condition, batchOf(columns, sources, 7))]
    .flatMap((truth, row) => (truth === TRUE ? row : []))
    .join('');
}

// What pylance 15 answers for this table.
const ANSWERS = String.raw`
f = 0 => 01; f < 0 => ; f <= -0.0 => 01; f > 1e308 => 236; f = CAST('NaN' AS double) => 23; f IN (0, 1.5) => 015
f = g => 125; f > g => 36; g = 0.1 => 0; g + 0 = 0.1 => ; (g = 0.1) IS TRUE => 0; coalesce(g = 0.1, false) =>
h = 0.1 => 3; h > 1 => 2456; f = 3/2 => 5; f * 1 = 3/2 => ; i = 300 => ; i > 1.5 => 126; NOT (i > 1.5) => 035
i + 1 < 0 => 3; i + i < 0 => 2; u > -1 => 012356; u = 18446744073709551615 => 3; u = 9223372036854775809 =>
u IN (9223372036854775809, 0.5) => ; u = 9223372036854775809.0 => 2; d = 1.25 => 0; d < 1.251 => 023; d * 1.5 > 2 => 156; d = decimal(10,2) '1.25' => 0
ts > date '1970-01-01' => 1236; ts = timestamp '1970-01-01 06:00:00+01:00' => 2; tz = timestamp '1970-01-01 00:00:00' => 2
tz = timestamp '1970-01-01 00:00:00Z' => 0; tz = date '1970-01-01' => 0; tz < timestamp '1970-01-01 00:00:00.5' => 0135
da > timestamp '1970-01-01 01:00:00' => 1236; tm = 1 => 1; b => 036; b > false => 036; NOT b = b => ; i = 1 IS NULL => 4
i IN (1, NULL) => 0; i NOT IN (1, NULL) => ; i NOT BETWEEN NULL AND 0 => 0126; i IS DISTINCT FROM 1 => 123456
s = "a" => 0; s LIKE 'a\\b' => 5; s LIKE 'a_b' => 56; s LIKE '__' => 2; s ILIKE 'É%' => 2; s LIKE 'a\b' => ; S == '1' => 1
bi = X'ff' => 2; bi = 0x61 => 0; l = [1,2] => 0; l[-1] = 1 => 3; NOT array_has(l, 1) => 1456; array_has_any(l, [NULL]) => 35
array_has_all(l, []) => 0123456; NOT regexp_match(s, 'a') => 1234; regexp_like(s, '^\w$') => 01; s ~* 'A' => 056
id::string = '1' => 1; st['a b'] IS NULL => 12; LOWER(s) || 'x' = 'ax' => 0; substr(s, 2) = '😀' => 2
date_part('hour', tz) = 19 => 036; date_part('week', da) = 40 => 6; round(d, 1) = 1.3 => 0
CAST(d AS int) = 1 => ; CAST(d AS int) > 1 => 0156; CAST(f AS string) = '1.5' => 5; nullif(f, 0.0) IS NULL => 04
tz IS NOT DISTINCT FROM timestamp '1970-01-01 01:00:00+01:00' => 0`
  .trim()
  .split(/; |\n/)
  .map((line) => line.split('=>').map((part) => part.trim()));

test.each(ANSWERS)('%s', async (text, expected) => expect(await rows(text)).toBe(expected));

describe('mistakes', () => {
  test.each([
    ['id > 1 AND idd = 2', 'idd', 'Did you mean id?'],
    ["s = 'open", "'open", 'never closed'],
    ['id >', '', 'at the end'],
    ['id = 1 id = 2', 'id', 'Expected an operator'],
    ["id = '1'", "'1'", 'Leave the quotes out'],
    ["b AND lowr(s) = 'a'", 'lowr', 'Did you mean lower?'],
    ["ts > timestamp '2020-02-30'", "timestamp '2020-02-30'", 'is no value'],
    ['b OR id + 1', 'id + 1', 'true or false'],
    ["regexp_like(s, '(')", "regexp_like(s, '(')", 'no regular expression'],
    ['array_has(1, 1)', 'array_has(1, 1)', 'needs a list'],
    ['b && b', '&', 'Write AND'],
    ['length(s, 1) = 1', 'length(s, 1)', 'too many arguments'],
    ["tz = timestamp '1970-04-26 02:30'", "tz = timestamp '1970-04-26 02:30'", 'skipped'],
  ])('%s', async (text, part, message) => {
    const mistake = await checkFilter(fields, text);
    expect(mistake.message).toContain(message);
    expect(text.slice(mistake.start, mistake.end)).toBe(part);
  });

  test('deep nesting is refused, and long chains are not', async () => {
    expect((await checkFilter(fields, `${'('.repeat(2000)}b`)).message).toContain('nests');
    expect((await checkFilter(fields, `id${' + 1'.repeat(2000)} = 0`)).message).toContain('nests');
    expect(await rows(Array.from({ length: 1000 }, (_, i) => `id = ${i + 5}`).join(' OR '))).toBe('56');
  });

  test('a row that an earlier condition rules out cannot fail', async () => {
    expect(await rows('10 / i > 1 AND i != 0')).toBe('016');
    await expect(rows('10 / i > 1')).rejects.toMatchObject({ code: 'invalid-input' });
  });
});

test('patterns that would make a backtracking matcher hang are answered', async () => {
  const text = `'${'a'.repeat(5000)}'`;
  expect(await rows(`regexp_like(${text}, '^(a+)+b') OR ${text} LIKE '${'%a'.repeat(60)}%b' OR id = 1`)).toBe('1');
});

test('word boundaries count letters outside ASCII', async () => {
  expect(await rows(String.raw`regexp_like('café', '\bcaf\b') OR (regexp_like('é caf', '\bcaf\b') AND id = 2)`)).toBe(
    '2',
  );
});

describe('written SQL', () => {
  test('"equals this value" finds the row, and only its equals', async () => {
    for (const { field, data } of COLUMNS.slice(0, -2)) {
      const texts = Array.from({ length: 7 }, (_, row) => valueAt(field, data, row)).map(
        (value) => value && valueText(value).replace(/^-0$/, '0'),
      );
      for (const [row, text] of texts.entries()) {
        const sql = equalsSql([field.name], valueAt(field, data, row));
        expect(await rows(sql), sql).toBe(texts.flatMap((other, i) => (other === text ? i : [])).join(''));
      }
    }
  });

  test('names, ranges, searches and conjunctions', async () => {
    expect(columnSql(['Ab', 'a`b', 'not', '1x'])).toBe('Ab.`a``b`.`not`.`1x`');
    expect(rangeSql(['d'], fields[6], { low: 124.5, high: 500 })).toBe(
      "d >= decimal(10, 2) '1.25' AND d < decimal(10, 2) '5.00'",
    );
    expect(await rows(searchSql(fields, 'A\\'))).toBe('5');
    expect(await rows(searchSql(fields, "%'"))).toBe('');
    expect(await rows(andSql('id = 1 OR id = 2 -- two', ' ', 'i > 2'))).toBe('2');
  });
});

test.each([
  ['i + 1', 'int8', '2 3 -128 -127 - 1 6'],
  ['u + id', 'decimal:128:21:0', '1 3 9223372036854775810 18446744073709551618 - 5 11'],
  ['d / 3', 'decimal:128:16:6', '0.416666 0.666666 -0.033333 0.000000 - 33.330000 1.666666'],
  ['CAST(f AS string)', 'string', '0.0 -0.0 NaN NaN - 1.5 inf'],
  ['CAST(tz AS date)', 'date32:day', '1969-12-31 1969-12-31 1970-01-01 1969-12-31 - 1969-12-31 1970-01-01'],
  ["regexp_match(s, '(a)|1')", 'list', '["a"] [] - - - ["a"] ["a"]'],
  ['id > 4', 'bool', 'false false false false false true true'],
])('the computed column %s', async (text, logicalType, expected) => {
  const { field, sources, evaluate } = await compileColumn(fields, text, 'new');
  const data = await evaluate(sources.map(dataOf), 7);
  const values = Array.from({ length: 7 }, (_, row) => valueAt(field, data, row));
  expect(field).toMatchObject({ name: 'new', logicalType });
  expect(values.map((value) => (value ? valueText(value) : '-')).join(' ')).toBe(expected);
});
