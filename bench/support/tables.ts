import { LARGE_TABLES, largeTable, tablesFolder } from '../../e2e/interop/large-tables.ts';
import { serveFolder } from '../../e2e/support/file-server.ts';

/** The benchmark's tables, made on first use. */
export const tables = [];
for (const name of process.env.BENCH_TABLES?.split(',') ?? LARGE_TABLES) {
  const path = await largeTable(name);
  tables.push({ name, path, parquetPath: path.replace(/lance$/, 'parquet') });
}

/** Calls `work` with a static host that has `<name>.lance` and `<name>.parquet`. */
export async function withTableHost(options, work) {
  const host = await serveFolder(tablesFolder, options);
  try {
    return await work(host);
  } finally {
    await host.close();
  }
}
