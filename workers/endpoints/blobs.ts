import { LanceError } from '../../engine/errors.ts';
import { MiB } from '../../engine/limits.ts';
import type { BlobKind, StoredBlob } from '../../engine/table/blobs/blob.ts';
import { blobsInRows } from '../../engine/table/blobs/take-blobs.ts';
import { type MediaType, mediaTypeOf } from '../blobs/media-type.ts';
import type { Call } from '../call.ts';
import { imageHeader, scaleImage, THUMBNAIL_SIZE } from '../values/images.ts';

/** A cell, and which of the blobs in it. */
export interface BlobPlace {
  column: string;
  offset: number;
  index: number;
}

export interface BlobSummary extends MediaType {
  size: number;
  storage: BlobKind;
  uri?: string;
  /** The first bytes. */
  head: Uint8Array;
}

export interface Picture {
  image: Blob;
  width: number;
  height: number;
}

export type BlobPreview = null | { link: string } | { summary: BlobSummary; picture?: Picture };

const HEAD_BYTES = 4096;
/** A screen of rows should not download more than some tens of megabytes unasked. */
const MAX_THUMBNAIL_SOURCE = 2 * MiB;
const PICTURE_SIZE = 1024;
const PART_BYTES = 8 * MiB;

async function find({ dataset, signal }: Call<number>, { column, offset, index }: BlobPlace) {
  const [blobs] = await blobsInRows(dataset.snapshot, column, [offset], { signal });
  return blobs[index]?.blob ?? null;
}

async function summarize(blob: StoredBlob, signal: AbortSignal): Promise<BlobSummary> {
  const [size, head] = await Promise.all([blob.size({ signal }), blob.read({ end: HEAD_BYTES, signal })]);
  return { ...mediaTypeOf(head), size, storage: blob.kind, uri: blob.uri, head };
}

async function scaled(bytes: Uint8Array, size: number, signal: AbortSignal): Promise<Picture | undefined> {
  const header = imageHeader(bytes);
  const image = header && (await scaleImage(bytes, header, size, signal));
  return image && { image, width: header.width, height: header.height };
}

/** For the grid, which does not follow a link to somewhere else merely because it scrolled into view. */
export async function preview(call: Call<number>, place: BlobPlace): Promise<BlobPreview> {
  const { signal } = call;
  const blob = await find(call, place);
  if (!blob) return null;
  if (blob.kind === 'external' && blob.descriptor.id === undefined) return { link: blob.descriptor.uri };
  const summary = await summarize(blob, signal);
  if (summary.kind !== 'image' || summary.size > MAX_THUMBNAIL_SOURCE) return { summary };
  return { summary, picture: await scaled(await blob.read({ signal }), THUMBNAIL_SIZE, signal) };
}

/** The way to each blob within a cell's value. */
export async function paths({ dataset, signal }: Call<number>, column: string, offset: number): Promise<string[]> {
  const [blobs] = await blobsInRows(dataset.snapshot, column, [offset], { signal });
  return blobs.map(({ path }) => path);
}

export async function summary(call: Call<number>, place: BlobPlace): Promise<BlobSummary | null> {
  const blob = await find(call, place);
  return blob && summarize(blob, call.signal);
}

/** Reports the bytes read so far. The parts go to the browser's blob storage one by one, so any size will do. */
export async function contents(call: Call<number>, place: BlobPlace): Promise<Blob> {
  const { signal } = call;
  const blob = await find(call, place);
  const size = (await blob?.size({ signal })) ?? 0;
  const parts: Blob[] = [];
  for (let start = 0; blob && start < size; start += PART_BYTES) {
    const bytes = await blob.read({ start, end: start + PART_BYTES, signal });
    parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
    call.progress(start + bytes.length);
  }
  return new Blob(parts, { type: 'application/octet-stream' });
}

export async function picture(call: Call<number>, place: BlobPlace): Promise<Picture> {
  const bytes = new Uint8Array(await (await contents(call, place)).arrayBuffer());
  const result = await scaled(bytes, PICTURE_SIZE, call.signal);
  if (result) return result;
  throw new LanceError('unsupported', 'This browser cannot show the image. Download it to open it elsewhere.');
}
