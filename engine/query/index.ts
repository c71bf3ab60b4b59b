// What a Dataset loads when it is first asked to filter or search.
export { compileFilter } from './filter.ts';
export { scanMatches } from './filtered-scan.ts';
export { countMatches } from './matches.ts';
export { distanceColumn, nearestRows } from './nearest.ts';
