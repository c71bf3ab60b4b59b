import { expect, test } from 'vitest';
import { violationsIn } from './check-imports.mjs';

test.each([
  ['engine/file/a.ts', "import { b } from '../table/b.ts';", 'higher layer'],
  ['engine/io/a.ts', "const b = await import('../file/b.ts');", 'higher layer'],
  ['workers/a.ts', "export * from '../app/b.ts';", 'higher layer'],
  ['app/grid/a.tsx', "import {\n  b,\n} from '../../engine/index.ts';", 'only types'],
  ['engine/a.ts', "import { useState } from 'react';", 'only app/'],
])('%s may not say %s', (file, code, reason) => {
  expect(violationsIn(file, code)).toEqual([expect.stringContaining(reason)]);
});

test.each([
  ['engine/table/a.ts', "import { b } from '../file/b.ts';"],
  ['app/grid/a.tsx', "import type { B } from '../../engine/index.ts';"],
  ['app/grid/a.tsx', "import { b } from '../../workers/b.ts';"],
])('%s may say %s', (file, code) => {
  expect(violationsIn(file, code)).toEqual([]);
});
