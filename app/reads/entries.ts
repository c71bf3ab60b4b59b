import type { TracedRequest, TraceEntry } from '../../engine/io/trace.ts';
import { AMBER } from '../storage/pictures/legend.tsx';
import { shortName } from '../storage/places.ts';

const MAX_DECODE_GAP_MS = 5;

export const READ_COLORS = {
  queued: 'var(--line-strong)',
  request: 'var(--accent)',
  cached: 'var(--text-muted)',
  decode: AMBER,
  failed: 'var(--danger)',
};

export function isRequest(entry: TraceEntry): entry is TracedRequest {
  return entry.kind !== 'decode' && entry.kind !== 'cached';
}

export function fetchedBytes(entry: TraceEntry): number {
  return isRequest(entry) && entry.outcome === 'done' ? entry.end - entry.start : 0;
}

export function wantedBytes(entry: TraceEntry): number {
  return isRequest(entry) && entry.outcome === 'done' ? entry.wantedBytes : 0;
}

export function titleOf(entry: TraceEntry): string {
  if (entry.kind === 'decode') return 'decode';
  const name = shortName(entry.path) || '/';
  return { size: `size of ${name}`, list: `list ${name}`, range: name, whole: name, cached: name }[entry.kind];
}

/** The columns that it serves, or what else it is for. */
export function servedText(entry: TraceEntry): string {
  if (entry.kind === 'decode') return entry.label;
  if (entry.parts.length === 0) return /^_(\w+)/.exec(entry.path)?.[1] ?? '';
  const labels = [...new Set(entry.parts.map(({ label }) => label))];
  return labels.join(', ') + (entry.partCount > entry.parts.length ? ', …' : '');
}

export function colorOf(entry: TraceEntry): string {
  if (!isRequest(entry)) return READ_COLORS[entry.kind === 'decode' ? 'decode' : 'cached'];
  return {
    failed: READ_COLORS.failed,
    missing: READ_COLORS.queued,
    cancelled: READ_COLORS.queued,
    running: READ_COLORS.request,
    done: READ_COLORS.request,
  }[entry.outcome];
}

/** Decodes that follow one another become one line, since every column has its own. */
export function joinDecodes(entries: TraceEntry[]): TraceEntry[] {
  const lines: TraceEntry[] = [];
  for (const entry of entries) {
    const last = lines.at(-1);
    if (
      entry.kind !== 'decode' ||
      last?.kind !== 'decode' ||
      last.priority !== entry.priority ||
      entry.startedAt > last.endedAt + MAX_DECODE_GAP_MS
    ) {
      lines.push(entry);
      continue;
    }
    const startedAt = Math.min(last.startedAt, entry.startedAt);
    lines[lines.length - 1] = { ...last, label: `${last.label}, ${entry.label}`, startedAt, endedAt: entry.endedAt };
  }
  return lines;
}

/** Decodes overlap, so this is the time in which any was under way. */
export function decodingTime(entries: TraceEntry[]): number {
  let time = 0;
  let counted = 0;
  for (const { startedAt, endedAt } of entries
    .filter((entry) => entry.kind === 'decode')
    .sort((a, b) => a.startedAt - b.startedAt)) {
    time += Math.max(0, endedAt - Math.max(counted, startedAt));
    counted = Math.max(counted, endedAt);
  }
  return time;
}
