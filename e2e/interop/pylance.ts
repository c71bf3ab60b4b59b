import { randomUUID } from 'node:crypto';
import { readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tableFromIPC } from 'apache-arrow';
import { python } from './python.ts';

/** Runs a snippet that assigns a pyarrow table to `table`, and returns that table. */
export async function tableFromPython(code: string, args = {}) {
  const ipcPath = join(tmpdir(), `lancelet-${randomUUID()}.arrows`);
  const indent = /^ *(?=\S)/m.exec(code)?.[0] ?? '';
  const save = `with pa.ipc.new_stream(args["ipcPath"], table.schema) as stream: stream.write_table(table)`;
  try {
    await python(`${code}\n${indent}${save}`, { ...args, ipcPath });
    return tableFromIPC(await readFile(ipcPath));
  } finally {
    await rm(ipcPath, { force: true });
  }
}

/**
 * What pylance reads from a dataset. `version` is a number or a tag, and `take` lists row offsets.
 * Other options go to `to_table` under their Python names: columns, filter, offset, limit, with_row_id...
 */
export function readWithPylance(path: string, { version = undefined, take = undefined, ...options } = {}) {
  return tableFromPython(
    `
    dataset = lance.dataset(args["path"], version=args.get("version"))
    table = dataset.take(args["take"], **args["options"]) if "take" in args else dataset.to_table(**args["options"])`,
    { path, version, take, options },
  );
}
