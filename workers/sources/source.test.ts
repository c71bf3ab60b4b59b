import { expect, test } from 'vitest';
import { publicUrl, sourceName, tableSource } from './source.ts';

test.each([
  ['https://me:SECRET@host/a%20b.lance/?sig=SECRET#SECRET', 'https://host/a%20b.lance/'],
  ['https://host/a%20b.lance?v=2&token=SECRET', 'https://host/a%20b.lance'],
  ['https://host/a%20b.lance?v=2', 'https://host/a%20b.lance?v=2'],
  ['abfss://box@acct.dfs.core.windows.net/a b.lance?sig=SECRET', 'abfss://box@acct.dfs.core.windows.net/a b.lance'],
])('%s is shown without its credentials', (url, shown) => {
  expect(publicUrl(url)).toBe(shown);
  expect(sourceName({ kind: 'url', url })).toBe('a b.lance');
});

test.each([
  ['s3://bucket/db/?sig=1', 's3://bucket/db/data/a%23.lance?sig=1'],
  ['https://huggingface.co/datasets/o/r', 'https://huggingface.co/datasets/o/r/tree/main/data/a%23.lance'],
])('a table of %s', (url, expected) => {
  const access = { region: 'eu-west-1' };
  expect(tableSource({ kind: 'url', url, access }, 'data/a#.lance')).toEqual({ kind: 'url', url: expected, access });
});
