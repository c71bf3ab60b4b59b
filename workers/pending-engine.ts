import type { LanceField } from '../engine/arrow/field.ts';
import { LanceError } from '../engine/errors.ts';
import type { Ask } from './questions.ts';

export interface Dataset {
  snapshot: {
    version: number;
    fields: LanceField[];
    metadata: Record<string, string>;
    rowCount: number;
    fragments: unknown[];
    dataBytes?: number;
    notices: string[];
    queue: { totals: { requests: number; bytes: number } };
  };
}
export type DatasetSource = { kind: 'url'; url: string } | { kind: 'workspace'; name: string };
export const sourceName = (source: DatasetSource) => (source.kind === 'url' ? source.url : source.name);
export async function openSource(
  _source: DatasetSource,
  _context: { signal: AbortSignal; ask: Ask; version?: number | string },
): Promise<Dataset> {
  throw new LanceError('unsupported', 'This build has no engine.');
}
