import type { Call } from '../call.ts';
import type { Block, BlockRequest } from '../values/cell.ts';
import { loadCells } from '../values/load-cells.ts';

const running = new Map<number, AbortController>();

/** Starts all blocks in one tick, so that their reads merge, and reports each as soon as it is ready. */
export async function loadBlocks({ dataset, signal, progress }: Call<Block>, requests: BlockRequest[]): Promise<void> {
  const load = async ({ id, column, rows }: BlockRequest) => {
    const dropped = new AbortController();
    running.set(id, dropped);
    try {
      const cells = await loadCells(dataset, column, rows, dropped.signal);
      if (!dropped.signal.aborted) progress({ id, cells });
    } finally {
      running.delete(id);
    }
  };
  signal.addEventListener('abort', () => {
    for (const { id } of requests) running.get(id)?.abort();
  });
  await Promise.allSettled(requests.map(load));
}

export function dropBlocks(_: Call, ids: number[]): void {
  for (const id of ids) running.get(id)?.abort();
}
