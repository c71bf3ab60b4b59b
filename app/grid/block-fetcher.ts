import type { OpenDataset } from '../../workers/client.ts';
import type * as RowsEndpoint from '../../workers/endpoints/rows.ts';
import type { Block, BlockRequest, Cell, Rows } from '../../workers/values/cell.ts';

export type BlockFetcher = (column: string, rows: Rows, signal: AbortSignal) => Promise<Cell[]>;

let lastBlockId = 0;

/** Sends the blocks asked for in one tick as one message, so that the engine can merge their reads. */
export function createBlockFetcher(dataset: OpenDataset): BlockFetcher {
  const waiting = new Map<number, { resolve(cells: Cell[]): void; reject(reason: unknown): void }>();
  let requests: BlockRequest[] = [];
  let dropped: number[] = [];
  const settle = (id: number) => {
    const waiter = waiting.get(id);
    waiting.delete(id);
    return waiter;
  };
  const worker = dataset.endpoint<typeof RowsEndpoint, Block>('rows', {
    onProgress: ({ id, cells }) => settle(id)?.resolve(cells),
  });

  function send() {
    const batch = requests.filter(({ id }) => waiting.has(id));
    // If the dataset has closed meanwhile, its blocks are dropped already.
    if (dropped.length > 0) worker.dropBlocks(dropped).catch(() => {});
    if (batch.length > 0) {
      worker.loadBlocks(batch).catch((error) => {
        for (const { id } of batch) settle(id)?.reject(error);
      });
    }
    requests = [];
    dropped = [];
  }

  return (column, rows, signal) =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const id = ++lastBlockId;
      waiting.set(id, { resolve, reject });
      requests.push({ id, column, rows });
      queueMicrotask(send);
      signal.addEventListener('abort', () => {
        settle(id)?.reject(signal.reason);
        dropped.push(id);
        queueMicrotask(send);
      });
    });
}
