// Stores the bytes of blobs out of line, and gives the descriptors that take their place.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { bitmapBytes, getBit, setBit } from '../../arrow/bitmap.ts';
import { uintAt } from '../../arrow/bytes.ts';
import type { LanceField } from '../../arrow/field.ts';
import { putUint } from '../../encodings/encoder.ts';
import { LanceError } from '../../errors.ts';
import type { FileSink } from '../../io/store.ts';
import { hasBlobs, isBlobV2, isOldBlob } from './blob-fields.ts';
import type { FileOutput } from './file-output.ts';
import { emptyNulls } from './leaf-values.ts';
import { SETTING_PREFIX } from './settings.ts';

export interface BlobOptions {
  /**
   * Creates `data/<the data file's name without .lance>/<name>`, for blobs too large to stay in the data file.
   * Without it they all stay there. After a failure, removing the sidecars that were closed is up to the caller.
   */
  createSidecar?: (name: string) => Promise<FileSink>;
  signal?: AbortSignal;
}

const KINDS = { inline: 0, packed: 1, dedicated: 2, external: 3 };
const DEFAULT_THRESHOLDS = { inline: 64 * 1024, dedicated: 4 * 2 ** 20, 'pack-file': 2 ** 30 };
/** What format 2.0 has for the position of a null. */
const NULL_POSITION = 1;

interface Place {
  kind: number;
  position: number;
  size: number;
  id: number;
}

function thresholdOf({ metadata }: LanceField, name: keyof typeof DEFAULT_THRESHOLDS): number {
  const text = metadata[`${SETTING_PREFIX}blob-${name}-size-threshold`];
  return /^\d+$/.test(text) ? Number(text) : DEFAULT_THRESHOLDS[name];
}

const isValid = (data: ArrayData | undefined, row: number) => !!data && (!data.validity || getBit(data.validity, row));

function bytesOfRow(data: ArrayData, row: number): Uint8Array {
  const { offsets, values } = buffered(data);
  return values.subarray(offsets[row], offsets[row + 1]);
}

const integers = (length: number, width: number) => ({ length, values: new Uint8Array(length * width) });

export class BlobWriter {
  sidecarBytes = 0;
  private lastId = 0;
  private pack?: { id: number; sink: FileSink; size: number };
  private readonly openSinks = new Set<FileSink>();

  constructor(
    private readonly output: FileOutput,
    private readonly options: BlobOptions,
  ) {}

  /** The same rows, for `withDescriptors(field)`. */
  async store(field: LanceField, data: ArrayData): Promise<ArrayData> {
    if (isOldBlob(field)) return this.storeOld(data);
    if (isBlobV2(field)) return this.storeV2(field, data);
    if (!hasBlobs(field)) return data;
    const children: ArrayData[] = [];
    for (const [i, child] of field.children.entries())
      children.push(await this.store(child, buffered(data).children[i]));
    return { ...data, children };
  }

  async finish(): Promise<void> {
    if (this.pack) await this.close(this.pack.sink);
    this.pack = undefined;
  }

  async abort(): Promise<void> {
    await Promise.all([...this.openSinks].map((sink) => sink.abort()));
  }

  private async storeOld(data: ArrayData): Promise<ArrayData> {
    const { length, validity } = data;
    const [positions, sizes] = [integers(length, 8), integers(length, 8)];
    for (let row = 0; row < length; row++) {
      this.options.signal?.throwIfAborted();
      const bytes = isValid(data, row) ? bytesOfRow(data, row) : undefined;
      const position = bytes ? bytes.length && (await this.output.writeBuffer(bytes)) : NULL_POSITION;
      putUint(positions.values, row * 8, 8, position);
      putUint(sizes.values, row * 8, 8, bytes?.length ?? 0);
    }
    return { length, validity, children: [positions, sizes] };
  }

  private async storeV2(field: LanceField, data: ArrayData): Promise<ArrayData> {
    const { length, children } = buffered(data);
    const [contents, uris, ...range] = children;
    const members = [1, 8, 8, 4].map((width) => integers(length, width));
    const validity = new Uint8Array(bitmapBytes(length));
    for (let row = 0; row < length; row++) {
      this.options.signal?.throwIfAborted();
      const hasContent = isValid(contents, row);
      const hasUri = isValid(uris, row) && bytesOfRow(uris, row).length > 0;
      if (!isValid(data, row) || !(hasContent || hasUri)) continue;
      if (hasContent && hasUri)
        throw new LanceError('invalid-input', `A blob of "${field.name}" has both data and a uri. Give it only one.`);
      const [position, size] = [0, 1].map((i) =>
        isValid(range[i], row) ? uintAt(buffered(range[i]).values, row * 8, 8) : 0,
      );
      const place = hasUri
        ? { kind: KINDS.external, position, size, id: 0 }
        : await this.place(field, bytesOfRow(contents, row));
      for (const [i, value] of [place.kind, place.position, place.size, place.id].entries()) {
        const width = members[i].values.length / length;
        putUint(members[i].values, row * width, width, value);
      }
      setBit(validity, row);
    }
    return {
      length,
      validity,
      children: [...members, { ...emptyNulls(field.children[1], uris), validity: undefined }],
    };
  }

  private async place(field: LanceField, bytes: Uint8Array): Promise<Place> {
    const size = bytes.length;
    const { createSidecar } = this.options;
    const isDedicated = size > thresholdOf(field, 'dedicated');
    if (!createSidecar || (!isDedicated && size <= thresholdOf(field, 'inline')))
      return { kind: KINDS.inline, position: size && (await this.output.writeBuffer(bytes)), size, id: 0 };
    if (!isDedicated && this.pack && this.pack.size + size > thresholdOf(field, 'pack-file')) await this.finish();
    let sidecar = isDedicated ? undefined : this.pack;
    if (!sidecar) {
      const id = ++this.lastId;
      // The id is written lowest bit first, which spreads the names over an object store's partitions.
      sidecar = {
        id,
        size: 0,
        sink: await createSidecar(`${[...id.toString(2).padStart(32, '0')].reverse().join('')}.blob`),
      };
      this.openSinks.add(sidecar.sink);
    }
    await sidecar.sink.write(bytes);
    sidecar.size += size;
    this.sidecarBytes += size;
    if (isDedicated) await this.close(sidecar.sink);
    else this.pack = sidecar;
    return { kind: isDedicated ? KINDS.dedicated : KINDS.packed, position: sidecar.size - size, size, id: sidecar.id };
  }

  private async close(sink: FileSink): Promise<void> {
    await sink.close();
    this.openSinks.delete(sink);
  }
}
