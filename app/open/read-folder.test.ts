import { expect, test } from 'vitest';
import { readFolder } from './read-folder.ts';

const file = (name) => ({ name, isFile: true, file: (give) => give(name) });
const folder = (name, entries) => ({
  name,
  createReader(left = [...entries]) {
    return { readEntries: (give) => give(left.splice(0, 100)) };
  },
});

test('reads past the 100 entries that Chromium gives at a time, and skips .git', async () => {
  const names = Array.from({ length: 300 }, (_, index) => `${index}.manifest`);
  const root = folder('t.lance', [folder('_versions', names.map(file)), folder('.git', [file('HEAD')])]);
  const files = await readFolder(root, { signal: new AbortController().signal, onProgress() {} });
  expect(files.map(([path]) => path)).toEqual(names.map((name) => `_versions/${name}`));
});
