import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Table, tableFromIPC } from 'apache-arrow';
import { lancedbFolder } from './install.mjs';

/** The `@lancedb/lancedb` module. Its Arrow objects belong to apache-arrow 18: pass IPC bytes across. */
export const loadLancedb = () => createRequire(join(lancedbFolder, 'package.json'))('@lancedb/lancedb');

/** Opens `<folder>/<name>.lance` as a lancedb table. */
export async function openWithLancedb(path: string, { version = undefined } = {}) {
  const database = await loadLancedb().connect(dirname(path));
  const table = await database.openTable(basename(path, '.lance'));
  if (version !== undefined) await table.checkout(version);
  return table;
}

/** Runs a lancedb query. Takes its IPC bytes directly, because apache-arrow 18 cannot parse every type. */
export async function runLancedbQuery(query) {
  const results = await query.nativeExecute();
  const batches = [];
  for (let bytes = await results.next(); bytes; bytes = await results.next()) {
    batches.push(...tableFromIPC(bytes).batches);
  }
  return new Table(batches);
}

/** What lancedb reads from a dataset. A result without rows has no schema either. */
export async function readWithLancedb(path: string, { version, columns, filter } = {}) {
  const table = await openWithLancedb(path, { version });
  try {
    let query = table.query();
    if (columns) query = query.select(columns);
    if (filter) query = query.where(filter);
    return await runLancedbQuery(query);
  } finally {
    table.close();
  }
}
