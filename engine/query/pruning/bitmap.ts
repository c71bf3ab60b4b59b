// bitmap_page_lookup.lance has a row for each distinct value, null included, with the set of rows that hold it.
import { buffered } from '../../arrow/array-data.ts';
import { bytesAt, uintAt } from '../../arrow/bytes.ts';
import { rangesOf } from '../../arrow/ranges.ts';
import { decodeRoaring } from '../../encodings/roaring.ts';
import { mapAhead } from '../../table/read-ahead.ts';
import { Declined, passing } from './condition.ts';
import { checkId, IndexFile, type Lookup, MAX_HITS } from './index-file.ts';
import { inGroups } from './range-sets.ts';

const MAX_KEYS = 4096;
const KEYS_AT_ONCE = 32;

// | u32 count | for each high half of an id: | u32 high half | u32 size | Roaring bitmap of the low halves | |
function* partsOf(bytes: Uint8Array) {
  for (let left = uintAt(bytes, 0, 4), at = 4; left > 0; left--) {
    const size = uintAt(bytes, at + 4, 4);
    if (size === 0) throw new Declined('it names a whole fragment without its rows');
    yield { high: uintAt(bytes, at, 4), bitmap: bytesAt(bytes, at + 8, size) };
    at += 8 + size;
  }
}

/** The ids of the rows that pass. */
export async function searchBitmaps(lookup: Lookup): Promise<Float64Array> {
  const file = await IndexFile.open(lookup, 'bitmap_page_lookup.lance');
  const keys = await file.read('keys');
  const wanted = await passing(lookup.condition, keys.field, keys.data, lookup.pacer);
  const tooMany = () => new Declined('so many of its values or rows match that a scan is quicker');
  if (wanted.length > MAX_KEYS) throw tooMany();
  const parts: { base: number; lows: Uint32Array }[] = [];
  let count = 0;
  const groups = inGroups(rangesOf(wanted), KEYS_AT_ONCE);
  for await (const { data } of mapAhead(groups, 4, (group) => file.read('bitmaps', 'binary', group))) {
    const { values, offsets } = buffered(data);
    for (let key = 0; key < data.length; key++) {
      for (const { high, bitmap } of partsOf(values.subarray(offsets[key], offsets[key + 1]))) {
        const lows = await decodeRoaring(bitmap);
        count += lows.length;
        if (count > MAX_HITS) throw tooMany();
        parts.push({ base: checkId(high * 2 ** 32), lows });
      }
    }
    await lookup.pacer.rest();
  }
  const ids = new Float64Array(count);
  let at = 0;
  for (const { base, lows } of parts) for (let i = 0; i < lows.length; i++) ids[at++] = base + lows[i];
  return ids;
}
