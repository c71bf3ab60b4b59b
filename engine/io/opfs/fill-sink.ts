import type { FileSink } from '../store.ts';

/** Closes the sink once it is filled, and removes its file if that fails. */
export async function fillSink(sink: FileSink, fill: (sink: FileSink) => Promise<void>): Promise<void> {
  try {
    await fill(sink);
    await sink.close();
  } catch (error) {
    await sink.abort().catch(() => {});
    throw error;
  }
}
