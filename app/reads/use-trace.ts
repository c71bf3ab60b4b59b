import { useEffect, useState } from 'react';
import type { TraceEntry } from '../../engine/io/trace.ts';
import type { OpenDataset } from '../../workers/client.ts';
import type * as Reads from '../../workers/endpoints/reads.ts';

export interface LiveTrace {
  /** Oldest first. */
  entries: TraceEntry[];
  /** Absent until the first report. */
  totals?: Reads.TraceReport['totals'];
  error?: unknown;
}

/** The dataset's trace, kept up to date while the caller is mounted. */
export function useTrace(dataset: OpenDataset): LiveTrace {
  const [trace, setTrace] = useState<LiveTrace>({ entries: [] });
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const byId = new Map<number, TraceEntry>();
    const onProgress = ({ entries, oldestId, totals }: Reads.TraceReport) => {
      for (const entry of entries) byId.set(entry.id, entry);
      for (const id of byId.keys()) if (id < oldestId) byId.delete(id);
      setTrace({ entries: [...byId.values()], totals });
    };
    dataset
      .endpoint<typeof Reads, Reads.TraceReport>('reads', { signal, onProgress })
      .watchTrace()
      .catch((error) => signal.aborted || setTrace({ entries: [], error }));
    return () => controller.abort();
  }, [dataset]);
  return trace;
}
