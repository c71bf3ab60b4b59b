import { compareVersions } from '../../engine/inspect/table/compare.ts';
import { inspectHistory, inspectVersion, type VersionSummary } from '../../engine/inspect/table/history.ts';
import { inspectMessage, type Json, type MessageKind } from '../../engine/inspect/table/messages.ts';
import { mapAhead } from '../../engine/table/read-ahead.ts';
import type { Call } from '../call.ts';

const MAX_AT_ONCE = 16;
/** Manifests of about this many bytes are read at once, and this many for one timeline. */
const BYTES_AT_ONCE = 8 * 2 ** 20;
const TIMELINE_BYTES = 48 * 2 ** 20;
const TIMELINE_POINTS = 120;
const REPORT_INTERVAL_MS = 150;
const MAX_SHOWN_ITEMS = 100;
const MAX_SHOWN_TEXT = 400;

export type VersionReport = VersionSummary | { version: number; failure: string };

export function history({ dataset, signal }: Call) {
  return inspectHistory(dataset.snapshot, { signal });
}

/** Reports all that are ready so far, now and then. */
export async function summaries(call: Call<VersionReport[]>, versions: number[]): Promise<VersionReport[]> {
  const { dataset, signal, progress } = call;
  const atOnce = Math.min(MAX_AT_ONCE, Math.ceil(BYTES_AT_ONCE / (dataset.snapshot.manifest.bytes.length + 1)));
  const summarize = (version: number): Promise<VersionReport> =>
    inspectVersion(dataset.snapshot, version, { signal }).catch((error: Error) => ({
      version,
      failure: error.message,
    }));
  const reports: VersionReport[] = [];
  let reportedAt = performance.now();
  for await (const report of mapAhead(versions, atOnce, summarize)) {
    signal.throwIfAborted();
    reports.push(report);
    if (performance.now() - reportedAt < REPORT_INTERVAL_MS) continue;
    progress(reports);
    reportedAt = performance.now();
  }
  return reports;
}

/** Summaries of versions spread evenly over the list, fewer where manifests are large. */
export function timeline(call: Call<VersionReport[]>, versions: number[]): Promise<VersionReport[]> {
  const affordable = Math.floor(TIMELINE_BYTES / (call.dataset.snapshot.manifest.bytes.length + 1));
  const count = Math.min(versions.length, TIMELINE_POINTS, Math.max(2, affordable));
  const step = (versions.length - 1) / Math.max(1, count - 1);
  return summaries(call, Array.from({ length: count }, (_, i) => versions[Math.round(i * step)]).reverse());
}

export function compare({ dataset, signal }: Call, before: number, after: number) {
  return compareVersions(dataset.snapshot, before, after, { signal });
}

function shorten(json: Json): Json {
  if (typeof json === 'string') return json.length > MAX_SHOWN_TEXT ? `${json.slice(0, MAX_SHOWN_TEXT)}…` : json;
  if (typeof json !== 'object' || json === null) return json;
  const entries = Object.entries(json);
  const shown = entries.slice(0, MAX_SHOWN_ITEMS).map(([key, member]): [string, Json] => [key, shorten(member)]);
  if (entries.length > shown.length) shown.push(['…', `${entries.length - shown.length} more in the download`]);
  else if (Array.isArray(json)) return shown.map(([, member]) => member);
  return Object.fromEntries(shown);
}

/** Long lists and texts are cut short. */
export async function message({ dataset, signal }: Call, version: number, kind: MessageKind): Promise<unknown> {
  return shorten(await inspectMessage(dataset.snapshot, version, kind, { signal }));
}

export async function messageFile({ dataset, signal }: Call, version: number, kind: MessageKind): Promise<Blob> {
  const json = await inspectMessage(dataset.snapshot, version, kind, { signal });
  return new Blob([JSON.stringify(json, null, 2)], { type: 'application/json' });
}
