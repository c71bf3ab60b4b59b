import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ImportError, importFile, previewImport } from '../../importing.ts';
import { MemoryStore } from '../../io/memory-store.ts';

const fileOf = (content, name = 'data.csv') => new File([content], name);

/** Each column as its type and then its values. */
async function read(content, options?, name?) {
  const { columns, questions } = await previewImport(fileOf(content, name), options);
  expect(questions).toEqual([]);
  return Object.fromEntries(columns.map(({ field, values }) => [field.name, [field.logicalType, ...values]]));
}

/** Reads on with the answer of that label to the first question. */
async function answer(content, message, label, name?) {
  const [question] = (await previewImport(fileOf(content, name))).questions;
  expect(question?.message).toMatch(message);
  return read(content, question.answers.find((each) => each.label.match(label)).options, name);
}

const CLEAN = 'id,name,price,day\n1,Zoë €,1234.5,2024-01-02\n2,"a, b",2.25,2024-03-15\n3,Müller,-3.5,2024-12-31\n';
const TABLE = {
  id: ['int64', '1', '2', '3'],
  name: ['string', 'Zoë €', 'a, b', 'Müller'],
  price: ['double', '1234.5', '2.25', '-3.5'],
  day: ['date32:day', '2024-01-02', '2024-03-15', '2024-12-31'],
};
const days = (spell) => CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)/g, spell);
const GERMAN = 'id;name;price;day\n1;Zoë €;1.234,5;02.01.2024\n2;a, b;2,25;15.03.2024\n3;Müller;-3,5;31.12.2024\n';
const western = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');

describe('CSV as people save it', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'a byte order mark': `\ufeff${CLEAN}`,
      'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'UTF-16 without a mark, high byte first': Buffer.from(CLEAN, 'utf16le').swap16(),
      'Windows-1252': western(CLEAN),
      gzip: gzipSync(CLEAN),
      'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
      'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
      'mixed line ends': CLEAN.replace('\n', '\r\n'),
      'no last line end': CLEAN.trimEnd(),
      'semicolons and decimal commas': GERMAN,
      'a separator line': `sep=;\n${GERMAN}`,
      'a title': `Prices\n\n${CLEAN}`,
      'a padded title and details': `Prices,,,\nMade,by,us,\n,,,\n${CLEAN}`,
      'empty rows': `${CLEAN.replace('\n2', '\n\n,,,\n  \n2')}\n\n`,
      'a separator after each row': CLEAN.replaceAll('\n', ',\n'),
      'a space after each separator': CLEAN.replace(/,(?! )/g, ', '),
      'thousands commas': CLEAN.replace('1234.5', '"1,234.5"'),
      'days first': days('$3/$2/$1'),
      'months first': days('$2/$3/$1'),
      'names of months': days(
        (_, year, month, day) => `${day} ${{ '01': 'Jan', '03': 'March', 12: 'Dec' }[month]} ${year}`,
      ),
    }),
  )('%s', async (_, content) => expect(await read(content)).toEqual(TABLE));

  test('a row of units, a total and a stray byte are asked about', async () => {
    expect(await answer(CLEAN.replace('\n', '\n,,EUR,\n'), /Row 2 has “EUR”/, 'Units')).toEqual(TABLE);
    expect(await answer(`${CLEAN}Total,,1233.25,\n`, /last row, 5/, 'Leave')).toEqual(TABLE);
    const [before, after] = CLEAN.split('ü');
    const stray = Buffer.concat([Buffer.from(before), western('ü'), Buffer.from(after)]);
    expect(await answer(stray, /not valid UTF-8/, 'stray')).toEqual(TABLE);
  });

  test('another code page is asked about, with a sample of each', async () => {
    const russian = Buffer.from('a,b\n1,\xcc\xe8\xf0\n', 'latin1');
    expect((await answer(russian, /Which encoding/, '“Мир”')).b).toEqual(['string', 'Мир']);
  });

  test('ambiguous dates and numbers are asked about', async () => {
    const dates = 'day\n01/02/2024\n03/04/2024\n';
    expect((await answer(dates, /“01\/02\/2024”/, 'Day')).day).toEqual(['date32:day', '2024-02-01', '2024-04-03']);
    expect((await answer(dates, /“01\/02\/2024”/, 'Month')).day).toEqual(['date32:day', '2024-01-02', '2024-03-04']);
    expect((await answer('a;b\n1.234;x\n', /“1.234”/, /1234$/)).a).toEqual(['int64', '1234']);
    expect((await answer('a,b\n"1,234",x\n', /“1,234”/, /1\.234$/)).a).toEqual(['double', '1.234']);
    expect((await read('a;b\n1.234;2,5\n')).a).toEqual(['int64', '1234']);
  });

  test('a file without a header, and uneven rows, are asked about', async () => {
    expect(await answer('1,a\n2,b\n', /names, or data/, 'Data')).toEqual({
      column_1: ['int64', '1', '2'],
      column_2: ['string', 'a', 'b'],
    });
    expect((await answer('a,b\n1,2\n3\n4,5\n', /Row 3 has 1 value/, 'Fill')).b).toEqual(['int64', '2', null, '5']);
    expect((await answer('a,b\n1,2\n3,4,5\n6,7\n', /Row 3 has 3 values/, 'this row')).b).toEqual(['int64', '2', '7']);
  });

  test('a header alone gives its columns', async () => {
    expect(await read('a,b\n')).toEqual({ a: ['string'], b: ['string'] });
  });

  test.each([
    ['$1.50', 'price', ['double', '1.5']],
    ['45293', 'day', ['date32:day', '2024-01-02']],
  ])('%s is left as it is, with an offer to read it', async (text, name, expected) => {
    const content = `${name},x\n${text},y\n`;
    const { notes, columns } = await previewImport(fileOf(content));
    expect(columns[0].values).toEqual([text]);
    expect((await read(content, notes[0].answers[0].options))[name]).toEqual(expected);
  });

  test('names are made legal and distinct', async () => {
    expect(Object.keys(await read(',a.b,x,x,_rowid,__proto__\n0,1,2,3,4,5\n'))).toEqual([
      'column_1',
      'a_b',
      'x',
      'x_2',
      '_rowid_',
      '__proto__',
    ]);
  });
});

test.each([
  ['string', '007', '12'],
  ['string', '+4930123', '+4930124'],
  ['int64', '9007199254740993', '-9223372036854775808'],
  ['uint64', '18446744073709551615', '1'],
  ['string', '123456789012345678901234567890', '100000000000000000000'],
  ['decimal:128:38:2', '12345678901234567.89', '0.10'],
  ['double', '0.30000000000000004', 'NaN'],
  ['timestamp:ns:UTC', '2024-02-29T23:59:59.123456789Z', '1969-12-31T23:59:59.000000001Z'],
  ['string', '2023-02-29', '2023-02-28'],
  ['date32:day', '0001-01-01', '9999-12-31'],
  ['string', 'NA', 'US'],
])('%s holds %s and %s as they are', async (type, ...texts) => {
  const dataset = await importFile(new MemoryStore(), fileOf(`v,w\n${texts.map((text) => `${text},x\n`).join('')}`));
  expect(dataset.snapshot.fields[0].logicalType).toBe(type);
  const { v } = await read(`v,w\n${texts.map((text) => `${text},x\n`).join('')}`);
  expect(v.slice(1).map((text) => text.replace(' ', 'T').replace('+00:00', 'Z'))).toEqual(texts);
});

test('a chosen type is checked, and reads more spellings', async () => {
  const columns = { a: { type: 'int16' }, b: { type: 'date32:day' }, c: { type: 'fixed_size_list:float:2' } };
  expect(await read('a,b,c\n(007),45293,"[1,2.5]"\n', { columns })).toEqual({
    a: ['int16', '-7'],
    b: ['date32:day', '2024-01-02'],
    c: ['fixed_size_list:float:2', '[1, 2.5]'],
  });
  const { questions } = await previewImport(fileOf('a\n1\n40000\n'), { columns: { a: { type: 'int16' } } });
  expect(questions[0].message).toMatch(/Row 3 has “40000” in “a”/);
});

describe('late in a large file', () => {
  const ROWS = 40_000;
  const lines = (line) => Array.from({ length: ROWS }, (_, row) => `${line(row, 'é'.repeat(25))}\n`).join('');
  const csv = `n,text\n${lines((row, text) => `${row},"${text}\n"`)}`;
  const jsonl = lines((n, text) => JSON.stringify({ n, s: { text } }));

  async function importAnswering(file, message, label) {
    const store = new MemoryStore();
    const error = await importFile(store, file).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ImportError);
    expect(error.message).toMatch(message);
    expect([...store.files.keys()]).toEqual([]);
    const dataset = await importFile(store, file, error.answers.find((each) => each.label.match(label)).options);
    return JSON.parse(
      JSON.stringify((await dataset.take([ROWS - 1, ROWS])).toArray(), (_, v) => (typeof v === 'bigint' ? `${v}n` : v)),
    );
  }

  test.each([
    ['1.5', 'float64', [39_999, 1.5]],
    ['N/A', 'no value', ['39999n', null]],
    ['007', 'whole file', ['39999', '007']],
  ])('%s stops the import and is answered by "%s"', async (text, label, expected) => {
    const rows = await importAnswering(fileOf(`${csv}${text},x\n`), `Row 40,002 has “${text}” in “n”`, label);
    expect(rows.map(({ n }) => n)).toEqual(expected);
    expect(rows[0].text).toBe(`${'é'.repeat(25)}\n`);
  });

  test('a new JSON member is not dropped', async () => {
    const [, top] = await importAnswering(
      fileOf(`${jsonl}{"extra":true}`, 'a.jsonl'),
      /40,001 has a member, “extra”/,
      'whole',
    );
    expect(top).toEqual({ n: null, s: null, extra: true });
    const [, inner] = await importAnswering(fileOf(`${jsonl}{"s":{"more":1}}`, 'a.jsonl'), /40,001 has/, 'whole');
    expect(inner.s).toEqual({ text: null, more: '1n' });
  });

  test('a long JSON integer keeps its digits', async () => {
    const dataset = await importFile(new MemoryStore(), fileOf(`${jsonl}{"n":-9007199254740993}`, 'a.jsonl'));
    expect((await dataset.take([ROWS])).get(0).n).toBe(-9007199254740993n);
  });

  test('progress ends once, and a cancel leaves nothing', async () => {
    const [store, controller, reports] = [new MemoryStore(), new AbortController(), []];
    const onProgress = (report) => reports.push(report) && report.outputRows > 0 && controller.abort();
    await expect(importFile(store, fileOf(csv), { signal: controller.signal, onProgress })).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(reports.filter(({ done }) => done)).toEqual([reports.at(-1)]);
    expect([...store.files.keys()]).toEqual([]);
  });
});

describe('JSON', () => {
  const RECORDS = [
    '{"id":9007199254740993,"v":[1.5,NaN],"o":{"k":"}\\"\\\\"},"z":"01"}',
    '{"v":[],"id":2,"o":null,"z":""}',
  ];
  const EXPECTED = {
    id: ['int64', '9007199254740993', '2'],
    v: ['list', '[1.5, "NaN"]', '[]'],
    o: ['struct', '{"k": "}\\"\\\\"}', null],
    z: ['string', '01', ''],
  };
  test.each(
    Object.entries({
      lines: RECORDS.join('\r\n\r\n'),
      'an array': `[\n${RECORDS.join(',\n')}\n]`,
      'a comment and a last comma': `// rows\n[${RECORDS},]`,
      'a member': `{"count":2,"tags":["a"],"meta":{"x":[{}]},"data":[${RECORDS}],"next":null}`,
    }),
  )('%s', async (_, text) => expect(await read(text, {}, 'a.json')).toEqual(EXPECTED));

  test('values of mixed kinds become their JSON', async () => {
    expect((await read('{"a":1.50}\n{"a":"x"}\n{"a":[1]}', {}, 'a.jsonl')).a).toEqual(['string', '1.50', 'x', '[1]']);
  });
});

test('an append reads the file by the types of the table', async () => {
  const store = new MemoryStore();
  await importFile(store, fileOf('zip,price\n01234,1.5\n'));
  const dataset = await importFile(store, fileOf('price,zip\n2,99999\n'), { mode: 'append' });
  expect((await dataset.take([1])).get(0).toJSON()).toEqual({ zip: '99999', price: 2 });
});

test.each([
  ['a.csv', '', /is empty/],
  ['a.csv', 'a,b\n1,"x\n2,y\n', /Row 2 opens a quote/],
  ['a.csv', gzipSync(CLEAN).subarray(0, 40), /incomplete gzip/],
  ['a.xlsx', 'PK\x03\x04', /Save the sheet as CSV/],
  ['a.json', '[{"a":1},\n{"a":', /line 2/],
  ['a.jsonl', '{"a":1}\n{"a":oops}', /line 2/],
  ['a.json', '[1,2]', /should start with \{/],
  ['a.parquet', 'PAR1 and no more', /damaged or incomplete/],
  ['a.arrow', 'ARROW1\0\0 and no more than that', /damaged or incomplete/],
])('%s with %j is refused', async (name, content, message) => {
  await expect(importFile(new MemoryStore(), fileOf(content, name))).rejects.toMatchObject({
    name: 'LanceError',
    message: expect.stringMatching(message),
  });
});
