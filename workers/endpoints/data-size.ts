import { mapAhead } from '../../engine/table/read-ahead.ts';
import type { Call } from '../call.ts';

const FILES_AT_ONCE = 16;

/** The size of all data files, asking the store for those that an old manifest leaves out. Reports the share done. */
export async function measureData({ dataset: { snapshot }, signal, progress }: Call<number>): Promise<number> {
  const files = snapshot.fragments.flatMap((fragment) => fragment.files);
  const sizes = mapAhead(files, FILES_AT_ONCE, async (file) => {
    if (file.bytes > 0) return file.bytes;
    const { store, path } = await snapshot.files.locate('data', file);
    return snapshot.queue.wrap(store).size(path, { signal });
  });
  let total = 0;
  let done = 0;
  for await (const size of sizes) {
    total += size;
    if (++done % FILES_AT_ONCE === 0) progress(done / files.length);
  }
  return total;
}
