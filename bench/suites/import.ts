// BENCH_IMPORT_MB sets the size of each file, 300 by default. BENCH_IMPORT_FORMATS=csv,parquet narrows the formats.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { python } from '../../e2e/interop/python.ts';
import { libraryUrl } from '../support/library.ts';
import { atMost, megabytes, times } from '../support/report.ts';

const MEMORY_LIMIT = 500e6;
const FORMATS = process.env.BENCH_IMPORT_FORMATS?.split(',') ?? ['csv', 'jsonl', 'parquet', 'arrow'];
const FILE_BYTES = Number(process.env.BENCH_IMPORT_MB ?? 300) * 1e6;
const script = fileURLToPath(new URL('../support/import-memory.mjs', import.meta.url));

// One block of rows is written again and again. Parquet gets row groups of a million rows, as pyarrow gives them.
const MAKE_FILE = `
  import json, numpy as np, pyarrow.csv, pyarrow.parquet
  random, n, kind = np.random.default_rng(1), 100_000, args["format"]
  words = np.array(["".join(random.choice(list("abcdefghijklmnopqrstuvwxyz"), random.integers(2, 10))) for _ in range(5000)])
  block = pa.table({
      "id": random.integers(0, 2**40, n),
      "price": random.integers(0, 10**6, n) / 100,
      "day": random.integers(18000, 20000, n).astype("datetime64[D]"),
      "city": random.choice(words[:50], n),
      "text": [" ".join(row) for row in random.choice(words, (n, 12))],
  })
  if kind == "parquet": block = pa.concat_tables([block] * 10)
  lines = kind == "jsonl" and "".join(json.dumps(row, default=str) + "\\n" for row in block.to_pylist()).encode()
  writers = {"csv": pyarrow.csv.CSVWriter, "parquet": pyarrow.parquet.ParquetWriter, "arrow": pa.ipc.new_file}
  result = 0
  with open(args["file"], "wb") as out:
      writer = lines or writers[kind](out, block.schema)
      while out.tell() < args["bytes"]:
          out.write(lines) if lines else writer.write_table(block)
          result += len(block)
      if not lines: writer.close()`;

const PYLANCE_IMPORT = `
  import time, pyarrow.dataset
  start = time.perf_counter()
  source = pyarrow.dataset.dataset(args["file"], format={"jsonl": "json"}.get(args["format"], args["format"]))
  theirs = lance.write_dataset(source.scanner(batch_readahead=2).to_reader(), args["theirs"])
  result = time.perf_counter() - start
  ours = lance.dataset(args["ours"])
  rows = list(range(0, theirs.count_rows(), 9973))
  assert ours.count_rows() == theirs.count_rows()
  assert ours.take(rows).equals(theirs.take(rows).cast(ours.schema))`;

export default async function importFiles(report) {
  for (const format of FORMATS) {
    const folder = mkdtempSync(join(tmpdir(), 'lancelet-'));
    const [file, ours, theirs] = [`rows.${format}`, 'ours.lance', 'theirs.lance'].map((name) => join(folder, name));
    try {
      await python(MAKE_FILE, { file, format, bytes: FILE_BYTES });
      const { stdout } = await promisify(execFile)(process.execPath, [script, libraryUrl, file, ours]);
      const { rows, seconds, peakBytes } = JSON.parse(stdout);
      const pylanceSeconds = await python(PYLANCE_IMPORT, { file, format, ours, theirs });
      report.row('Import a file to disk, in Node, once', {
        format,
        file: megabytes(statSync(file).size),
        rows: rows.toLocaleString('en'),
        lancelet: `${seconds.toFixed(1)} s`,
        '÷ pyarrow and pylance': times(seconds / pylanceSeconds),
        'peak resident memory': atMost(peakBytes, MEMORY_LIMIT, megabytes),
      });
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
}
