import { Table, tableFromIPC } from 'apache-arrow';
import * as hyparquet from 'hyparquet';
import loadParquetWasm, { readParquet } from 'parquet-wasm';
import { openDataset } from '../../engine/index.ts';
import { readChunks, sampleOfChunks, sampleOfTable } from '../support/sampled-values.ts';

const download = async (url) => (await fetch(url, { cache: 'no-store' })).arrayBuffer();
const ready = loadParquetWasm();
const readers = {
  lancelet: async (url) => new Table(await Array.fromAsync((await openDataset(`${url}.lance`)).scan())),
  'parquet-wasm': async (url) => {
    const bytes = new Uint8Array(await download(`${url}.parquet`));
    return tableFromIPC(readParquet(bytes, { batchSize: 65_536 }).intoIPCStream());
  },
  hyparquet: async (url) => readChunks(hyparquet, await download(`${url}.parquet`)),
};

globalThis.scanWith = async (reader, url) => {
  await ready;
  const start = performance.now();
  const read = await readers[reader](url);
  const milliseconds = performance.now() - start;
  return { milliseconds, result: reader === 'hyparquet' ? sampleOfChunks(read) : sampleOfTable(read) };
};
