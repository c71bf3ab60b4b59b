export interface ByteRange {
  start: number;
  end: number;
}

export interface MergedRead<Part> extends ByteRange {
  parts: Part[];
}

export interface MergeLimits {
  /** Reading this many unwanted bytes costs less than another request. */
  maxGap: number;
  /** Merging stops here, so that large reads still run in parallel. */
  maxBytes: number;
}

/** Groups reads of one file, given in order of their start, into as few requests as the limits allow. */
export function mergeReads<Part extends ByteRange>(reads: readonly Part[], limits: MergeLimits): MergedRead<Part>[] {
  const merged: MergedRead<Part>[] = [];
  for (const read of reads) {
    const last = merged.at(-1);
    if (
      last &&
      read.start >= last.start &&
      read.start - last.end <= limits.maxGap &&
      read.end - last.start <= limits.maxBytes
    ) {
      last.end = Math.max(last.end, read.end);
      last.parts.push(read);
    } else {
      merged.push({ start: read.start, end: read.end, parts: [read] });
    }
  }
  return merged;
}
