import type { ArrayData, RowRange } from '../engine/arrow/array-data.ts';
import type { LanceField } from '../engine/arrow/field.ts';
import { LanceError } from '../engine/errors.ts';
import type { Ask } from './questions.ts';
import type { DatasetSource } from './sources/source.ts';

export interface Dataset {
  snapshot: {
    version: number;
    fields: LanceField[];
    metadata: Record<string, string>;
    rowCount: number;
    fragments: unknown[];
    dataBytes?: number;
    notices: string[];
    read(f: LanceField[], r: RowRange[], o: object): Promise<ArrayData[]>;
    take(f: LanceField[], r: number[], o: object): Promise<ArrayData[]>;
    queue: { totals: { requests: number; bytes: number } };
  };
}
export async function openSource(
  _source: DatasetSource,
  _context: { signal: AbortSignal; ask: Ask; version?: number | string },
): Promise<Dataset> {
  throw new LanceError('unsupported', 'This build has no engine.');
}
