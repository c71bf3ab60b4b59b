import assert from 'node:assert/strict';
import { cpSync, rmSync } from 'node:fs';
import { scanTable } from '../../e2e/support/check-reads.ts';
import { assertSameTable } from '../../e2e/support/compare-tables.ts';
import { withoutKernels } from '../../engine/encodings/kernels/index.ts';
import { KERNEL_CASES } from '../support/kernel-cases.ts';
import { lancelet, libraryUrl } from '../support/library.ts';
import { race, timed } from '../support/race.ts';
import { times } from '../support/report.ts';
import { tables } from '../support/tables.ts';

const BYTES_PER_ROUND = 32e6;

async function raceKernel(report, name, { bytes, run }) {
  assert.deepEqual(structuredClone(run()), structuredClone(withoutKernels(run)), name);
  const repeats = Math.ceil(BYTES_PER_ROUND / bytes);
  const repeated = (work) => () => {
    for (let i = 0; i < repeats; i++) work();
  };
  const [source, target] = [new Uint8Array(bytes).fill(1), new Uint8Array(bytes)];
  const medians = await race({
    kernel: timed(repeated(run)),
    plain: timed(() => withoutKernels(repeated(run))),
    copy: timed(repeated(() => target.set(source))),
  });
  const speed = (milliseconds) => `${((bytes * repeats) / milliseconds / 1e6).toFixed(1)} GB/s`;
  report.row('Kernels, in decoded bytes, against plain JavaScript and a memory copy of the same size', {
    work: name,
    ...Object.fromEntries(Object.entries(medians).map(([version, time]) => [version, speed(time)])),
    '÷ plain': times(medians.kernel / medians.plain),
    '÷ copy': times(medians.kernel / medians.copy),
  });
}

/** A second copy of the library, loaded as in a page that forbids WebAssembly. */
async function plainLibrary() {
  const folder = new URL('../../.cache/bench/plain-library/', import.meta.url);
  rmSync(folder, { recursive: true, force: true });
  cpSync(new URL('.', libraryUrl), folder, { recursive: true });
  const { Module } = WebAssembly;
  let refusals = 0;
  WebAssembly.Module = class {
    constructor() {
      refusals++;
      throw new WebAssembly.CompileError('forbidden');
    }
  };
  const library = await import(new URL('index.js', folder).href).finally(() => {
    WebAssembly.Module = Module;
  });
  assert.equal(refusals, 1, 'the kernels are no longer compiled when the library loads');
  return library;
}

export default async function kernels(report) {
  for (const [name, work] of Object.entries(KERNEL_CASES)) await raceKernel(report, name, work);
  const plain = await plainLibrary();
  for (const { name, path } of tables) {
    const scan = async (library) => scanTable(await library.openDataset(path));
    const table = await scan(lancelet);
    const write = (library) => library.writeDataset(new library.MemoryStore(), table);
    const gain = async (work, check = undefined) => {
      const contenders = { kernels: timed(() => work(lancelet)), plain: timed(() => work(plain)) };
      const medians = await race(contenders, { check, rounds: 5 });
      return times(medians.kernels / medians.plain);
    };
    report.row('Time with the kernels ÷ time without them, end to end', {
      table: name,
      scan: await gain(scan, (result, label) => assertSameTable(result, table, { label })),
      write: await gain(write, async (written, label) => assertSameTable(await scanTable(written), table, { label })),
    });
  }
}
