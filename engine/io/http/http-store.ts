import { LanceError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { onAbort } from '../abort.ts';
import { readBlob } from '../blob-cache.ts';
import { concatBytes } from '../concat-bytes.ts';
import type { Listing, Store, StoreOptions } from '../store.ts';
import { checkFileSize, checkRange, endsEarly, RefusedError, unlessAbsent } from '../store-errors.ts';
import { TransientError } from '../transient-error.ts';
import { BrokenAnswerError, type HttpAnswer } from './http-answer.ts';
import type { HttpClient, HttpRequest } from './http-client.ts';
import { claimsToBePage, refusePage } from './web-page.ts';
import { WholeFiles } from './whole-files.ts';

/** Enough of a file to tell a web page from it. */
const SAMPLE = { start: 0, end: 64 };
/** Past the end of any file, so that Content-Length is the file's size. Asking for a range turns compression off. */
const EVERYTHING = { start: 0, end: 2 ** 46 };
/** A gzip header, which decodes to nothing. */
const GZIP_HEADER = { start: 0, end: 10 };

const isHidden = (error: unknown) => error instanceof RefusedError && error.refusal === 'cors';

export interface HttpLayout {
  urlOf(path: string): string;
  list(directory: string, options: StoreOptions & { pageToken?: string }): Promise<Listing | undefined>;
}

/** Reads files by range from any HTTP host, and works around those that give ranges badly. */
export class HttpStore implements Store {
  readonly remote = true;
  readonly location: string;
  readonly #client: HttpClient;
  readonly #layout: HttpLayout;
  readonly #wholeFiles: WholeFiles;
  #ignoresRange = false;

  constructor(client: HttpClient, layout: HttpLayout) {
    this.location = client.location;
    this.#client = client;
    this.#layout = layout;
    this.#wholeFiles = new WholeFiles(client.access.confirmDownload);
  }

  ignoresRange(): boolean {
    return this.#ignoresRange;
  }

  async read(file: string, start: number, end: number, { signal }: StoreOptions = {}): Promise<Uint8Array> {
    checkRange(file, start, end);
    const parts: Uint8Array[] = [];
    // A host may answer with less than was asked for.
    for (let offset = start; offset < end; ) {
      const part = await this.#range({ file, range: { start: offset, end }, isExpected: true, signal });
      if (part instanceof Blob) {
        if (end > part.size) throw await endsEarly(this, file, { size: part.size, end, signal });
        return readBlob(part, start, end);
      }
      if (offset > 0 && claimsToBePage(part.answer, file)) await this.size(file, { signal });
      if (part.bytes.length === 0) {
        const size = await this.size(file, { signal });
        if (size < end) throw await endsEarly(this, file, { size, end, signal });
        if (this.#wholeFiles.has(file)) continue;
        throw new TransientError(`The host cut ${file} short. Try again.`, { file, offset });
      }
      parts.push(part.bytes);
      offset += part.bytes.length;
    }
    return parts.length === 1 ? parts[0] : concatBytes(parts);
  }

  async readAll(file: string, options: StoreOptions & { maxBytes?: number } = {}): Promise<Uint8Array> {
    const { signal, maxBytes = LIMITS.decodedBytes.max } = options;
    const answer = await this.#send({ file, signal });
    if ((answer.contentLength ?? 0) > maxBytes) {
      refusePage(answer, await answer.bytes(0), file);
      checkFileSize(file, answer.contentLength ?? 0, maxBytes);
    }
    const bytes = await answer.bytes(maxBytes);
    refusePage(answer, bytes, file);
    checkFileSize(file, bytes.length, maxBytes);
    return bytes;
  }

  async size(file: string, { signal }: StoreOptions = {}): Promise<number> {
    const sample = await this.#range({ file, range: SAMPLE, signal });
    if (sample instanceof Blob) return sample.size;
    const { answer, bytes } = sample;
    if (answer.status === 416) return 0;
    const stated = answer.contentRange?.size;
    if (bytes.length === SAMPLE.end) {
      const size = stated ?? (await this.#announcedSize(file, signal));
      if (size !== undefined) return size;
    } else if (bytes.length === (stated ?? answer.contentLength)) return bytes.length;
    return (await this.#whole(file, signal)).size;
  }

  list(directory: string, options: StoreOptions & { pageToken?: string } = {}): Promise<Listing | undefined> {
    return this.#layout.list(directory, options);
  }

  async #send(request: HttpRequest): Promise<HttpAnswer> {
    return this.#client.send(this.#layout.urlOf(request.file), request);
  }

  /** Some bytes from the start of the range, or the whole file if the host gives nothing else. */
  async #range(
    request: HttpRequest & Required<Pick<HttpRequest, 'range'>>,
  ): Promise<Blob | { answer: HttpAnswer; bytes: Uint8Array }> {
    const { file, range, signal } = request;
    if (this.#ignoresRange || this.#wholeFiles.has(file)) return this.#whole(file, signal);
    // The answer may turn out to be a download that others share, which this caller must not cancel.
    const own = new AbortController();
    signal?.throwIfAborted();
    const stopFollowing = onAbort(signal, () => own.abort(signal?.reason));
    try {
      const answer = await this.#send({ ...request, signal: own.signal });
      if (answer.status === 206 || answer.status === 416)
        return { answer, bytes: await rangeBody(answer, file, range) };
      stopFollowing();
      const blob = await this.#whole(file, signal, answer);
      // Some hosts answer 200 for a range that covers the file, and 206 otherwise.
      this.#ignoresRange ||= range.start > 0 && file.endsWith('.lance');
      return blob;
    } catch (error) {
      if ((error instanceof BrokenAnswerError || isHidden(error)) && (await this.#compressesRanges(file, signal)))
        return this.#whole(file, signal);
      throw error;
    } finally {
      stopFollowing();
    }
  }

  #whole(file: string, signal?: AbortSignal, answer?: HttpAnswer): Promise<Blob> {
    signal?.throwIfAborted();
    if (this.#wholeFiles.has(file)) answer?.discard();
    return this.#wholeFiles.get(file, async () => answer ?? this.#send({ file }), signal);
  }

  /**
   * Whether the host gzips its answers to range requests, which nothing can decode. CORS hides Content-Encoding,
   * so the signs are a gzip header that decodes to nothing, or a browser that takes only the whole file.
   */
  async #compressesRanges(file: string, signal?: AbortSignal): Promise<boolean> {
    try {
      const answer = await this.#send({ file, range: GZIP_HEADER, signal });
      return (await answer.bytes(GZIP_HEADER.end)).length === 0 && answer.contentLength === GZIP_HEADER.end;
    } catch (error) {
      if (!(error instanceof LanceError)) throw error;
      const whole = isHidden(error) ? await unlessAbsent(this.#send({ file, signal })) : undefined;
      whole?.discard();
      return whole !== undefined;
    }
  }

  /** For when CORS hides Content-Range. Content-Length is never hidden. */
  async #announcedSize(file: string, signal?: AbortSignal): Promise<number | undefined> {
    for (const method of ['HEAD', 'GET'] as const) {
      try {
        const answer = await this.#send({ file, method, range: EVERYTHING, signal });
        answer.discard();
        if (answer.status !== 416 && (answer.contentLength ?? 0) >= SAMPLE.end) return answer.contentLength;
      } catch (error) {
        if (method === 'GET' || !(error instanceof LanceError)) throw error;
      }
    }
    return undefined;
  }
}

async function rangeBody(answer: HttpAnswer, file: string, range: { start: number; end: number }): Promise<Uint8Array> {
  if (answer.status === 416) {
    answer.discard();
    return new Uint8Array(0);
  }
  const wanted = range.end - range.start;
  const stated = answer.contentRange;
  const bytes = await answer.bytes(wanted);
  if (range.start === 0) refusePage(answer, bytes, file);
  if ((stated?.start ?? range.start) === range.start && (bytes.length <= wanted || stated || range.start === 0)) {
    return bytes.length > wanted ? bytes.slice(0, wanted) : bytes;
  }
  const message = `The host sent other bytes of ${file} than were asked for. Fix its Range support or use another host.`;
  throw new LanceError('network', message, { file, offset: range.start });
}
