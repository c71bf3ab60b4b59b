// Encodes a fragment's stable row ids, and the version in which each row was created or last updated.
import { RowIdSequence, type Segment, VersionSequence } from '../../../proto/generated/row-ids.js';
import { bytesOf } from '../../arrow/bytes.ts';
import { hasStableRowIds } from '../lineage/read-lineage.ts';
import type { Manifest } from '../manifest.ts';
import { type FragmentMessage, nextFragmentId } from './next-manifest.ts';

/** Fewer rising ids than this are not worth a segment of their own. */
const SHORT_RUN = 16;
/** A gap that costs more as bits than a new segment does. */
const WIDE_GAP = 128;

function offsetsFrom(base: number, ids: Float64Array, span: number) {
  if (span <= 2 ** 16) return { u16: { base, offsets: bytesOf(Uint16Array.from(ids, (id) => id - base)) } };
  if (span <= 2 ** 32) return { u32: { base, offsets: bytesOf(Uint32Array.from(ids, (id) => id - base)) } };
  return { u64: { offsets: bytesOf(BigUint64Array.from(ids, BigInt)) } };
}

/** Rising ids, in the smallest of the forms. */
function segmentOf(ids: Float64Array): Segment.$Properties {
  const [start, end] = [ids[0], ids[ids.length - 1] + 1];
  const span = end - start;
  if (span === ids.length) return { range: { start, end } };
  const width = span <= 2 ** 16 ? 2 : 4;
  const holeCount = span - ids.length;
  if (ids.length * width < span / 8) return { sortedArray: offsetsFrom(start, ids, span) };
  if (holeCount * width < span / 8) {
    const holes = new Float64Array(holeCount);
    for (let id = start, i = 0; id < end; id++) {
      if (ids[i] === id) i++;
      else holes[id - start - i] = id;
    }
    return { rangeWithHoles: { start, end, holes: offsetsFrom(start, holes, span) } };
  }
  const bitmap = new Uint8Array(Math.ceil(span / 8));
  for (const id of ids) bitmap[Math.floor((id - start) / 8)] |= 1 << ((id - start) % 8);
  return { rangeWithBitmap: { start, end, bitmap } };
}

function listOf(ids: Float64Array): Segment.$Properties {
  const [least, most] = [Math.min, Math.max].map((pick) => ids.reduce((a, b) => pick(a, b)));
  return { array: offsetsFrom(least, ids, most - least + 1) };
}

export function encodeRowIds(ids: Float64Array): Uint8Array {
  const segments: Segment.$Properties[] = [];
  let encoded = 0;
  for (let start = 0, end = 1; end <= ids.length; end++) {
    const step = ids[end] - ids[end - 1];
    if (step > 0 && (step <= WIDE_GAP || end - start < SHORT_RUN)) continue;
    // Short runs, as updates leave them, wait to share one list.
    if (end - start >= SHORT_RUN || end === ids.length) {
      if (encoded < start) segments.push(listOf(ids.subarray(encoded, start)));
      segments.push(segmentOf(ids.subarray(start, end)));
      encoded = end;
    }
    start = end;
  }
  return RowIdSequence.encode({ segments }).finish();
}

const run = (start: number, end: number, version: number) => ({ span: { range: { start, end } }, version });

export function encodeVersions(versions: Float64Array): Uint8Array {
  const runs = [];
  for (let start = 0, end = 1; end <= versions.length; end++) {
    if (versions[end] === versions[start]) continue;
    runs.push(run(start, end, versions[start]));
    start = end;
  }
  return VersionSequence.encode({ runs }).finish();
}

export function encodeOneVersion(rows: number, version: number): Uint8Array {
  return VersionSequence.encode({ runs: [run(0, rows, version)] }).finish();
}

/** Gives fragments of new rows their ids, and their rows too where those are stable, for the version after `newest`. */
export function numberNewRows(written: readonly FragmentMessage[], newest: Manifest) {
  const firstId = nextFragmentId(newest.message);
  let { nextRowId } = newest.message;
  const fragments = written.map((fragment, i): FragmentMessage => {
    if (!hasStableRowIds(newest)) return { ...fragment, id: firstId + i };
    const rows = fragment.physicalRows ?? 0;
    const versions = encodeOneVersion(rows, newest.message.version + 1);
    nextRowId += rows;
    return {
      ...fragment,
      id: firstId + i,
      inlineRowIds: RowIdSequence.encode({
        segments: [{ range: { start: nextRowId - rows, end: nextRowId } }],
      }).finish(),
      inlineCreatedAtVersions: versions,
      inlineLastUpdatedAtVersions: versions,
    };
  });
  return { fragments, nextRowId };
}
