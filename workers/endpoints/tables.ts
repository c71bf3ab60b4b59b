import { listTables, type TablePage } from '../../engine/list-tables.ts';
import type { Call } from '../call.ts';
import { accessOf, placeOf } from '../sources/reach-source.ts';
import type { DatasetSource } from '../sources/source.ts';

export async function tablesOf({ signal, ask }: Call, database: DatasetSource, pageToken?: string): Promise<TablePage> {
  return listTables(await placeOf(database, { signal, ask }), { ...accessOf(database, ask), signal, pageToken });
}
