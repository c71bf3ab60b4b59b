import type { LanceField } from '../../arrow/field.ts';
import { encodeText } from '../../arrow/text/byte-text.ts';
import { delimitedLine } from '../../arrow/text/delimited-text.ts';
import { type Value, valueAt } from '../../arrow/text/value.ts';
import { valueJson, valueText } from '../../arrow/text/value-text.ts';
import type { BatchEncoder } from './write-file.ts';

/** Without it, Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = '\ufeff';

function lineEncoder(fields: LanceField[], head: string, line: (values: (Value | null)[]) => string): BatchEncoder {
  return {
    head: [encodeText(head)],
    encode({ columns, length }) {
      let text = '';
      for (let row = 0; row < length; row++) text += line(fields.map((field, at) => valueAt(field, columns[at], row)));
      return [encodeText(text)];
    },
    finish: () => [],
  };
}

export function csvEncoder(fields: LanceField[]): BatchEncoder {
  const line = (texts: (string | null)[]) => `${delimitedLine(texts, ',')}\r\n`;
  const head = BYTE_ORDER_MARK + line(fields.map(({ name }) => name));
  return lineEncoder(fields, head, (values) => line(values.map((value) => value && valueText(value))));
}

export function jsonLinesEncoder(fields: LanceField[]): BatchEncoder {
  const keys = fields.map(({ name }) => `${JSON.stringify(name)}: `);
  return lineEncoder(
    fields,
    '',
    (values) => `{${values.map((value, at) => keys[at] + valueJson(value)).join(', ')}}\n`,
  );
}
