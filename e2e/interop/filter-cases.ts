import { createHash } from 'node:crypto';
import { LanceError } from '../../engine/errors.ts';
import { compileFilter } from '../../engine/query/filter.ts';
import { findMatches } from '../../engine/query/matches.ts';
import { openSnapshot } from '../../engine/table/open-snapshot.ts';
import { callPython } from './python.ts';

const SEED = Number(process.env.LANCELET_FILTER_SEED ?? 1);

export const randomFilters = (path, count, columns = undefined) =>
  callPython('random_filters.cases', { path, seed: `${SEED} ${path.split('/').at(-1)}`, count, columns });

export const givenFilters = (path, filters) => callPython('random_filters.answers', { path, filters });

/** Where we differ from pylance, with indices and without, and the kinds of saving that were used. */
export async function compareFilters(path, cases) {
  const snapshot = await openSnapshot(path);
  const differences = [];
  const savings = new Set();
  const accepted = cases.filter(({ refusal }) => refusal === undefined);
  for (const { filter: text, count, digest } of accepted) {
    for (const useIndices of snapshot.manifest.message.indexSection === null ? [true] : [true, false]) {
      const hash = createHash('md5');
      let found = 0;
      try {
        const filter = await compileFilter(snapshot.fields, text);
        for await (const { offsets, account } of findMatches(snapshot, filter, { useIndices })) {
          hash.update(offsets);
          found += offsets.length;
          for (const { kind } of account.savings) savings.add(kind);
        }
        if (hash.digest('hex') !== digest)
          differences.push(`${text}: ${found} rows for ${count}, indices ${useIndices}`);
      } catch (error) {
        differences.push(`${text}: ${error instanceof LanceError ? error.message : error.stack}`);
      }
    }
  }
  return { differences, savings, compared: accepted.length };
}
