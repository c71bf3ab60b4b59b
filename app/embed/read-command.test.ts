import { expect, test } from 'vitest';
import { readCommand } from './read-command.ts';

test.each([null, 'open', 1, { type: 'open', url: 'a' }])('%j is for someone else', (data) => {
  expect(readCommand(data)).toBeUndefined();
});

test('a command keeps only the fields that it is known to have', () => {
  const message = { lancelet: 1, type: 'open', url: 'a', access: { token: 'b' }, params: { version: 2 } };
  expect(readCommand(message)).toEqual({ type: 'open', url: 'a', params: { version: 2 } });
});

test.each([
  { type: 'open' },
  { type: 'open', url: { kind: 'workspace', name: 'a' } },
  { type: 'open', url: 'a', params: { workspace: 'a' } },
  { type: 'open', url: 'a', params: { held: 'a' } },
  { type: 'open', url: 'a', params: { url: '' } },
  { type: 'set-view', params: { origin: 'a' } },
  { type: 'set-view', params: { version: 1 } },
  { type: 'set-view', params: { row: Number.NaN } },
  { type: 'set-view', params: null },
  { type: 'set-view', params: new Map([['view', 'schema']]) },
  { type: 'set-theme', theme: 'blue' },
])('%j is invalid', (command) => {
  expect(readCommand({ lancelet: 1, ...command })).toMatchObject({ type: 'error', code: 'invalid-input' });
});
