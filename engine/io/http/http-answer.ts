import { onAbort } from '../abort.ts';
import { TransientError } from '../transient-error.ts';

/** The answer did not arrive whole, or could not be decoded. */
export class BrokenAnswerError extends TransientError {}

/** Aborts a request when its caller does, or when the host stays silent. */
export class Watchdog {
  readonly #controller = new AbortController();
  readonly #caller?: AbortSignal;
  readonly #timeoutMs: number;
  /** Stops following the caller's signal. */
  readonly release: () => void;
  #timer?: ReturnType<typeof setTimeout>;
  hasStalled = false;

  constructor(caller: AbortSignal | undefined, timeoutMs: number) {
    caller?.throwIfAborted();
    this.release = onAbort(caller, () => this.#controller.abort());
    this.#caller = caller;
    this.#timeoutMs = timeoutMs;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Waits for one step. The time is granted again for as long as `isExcused` says so. */
  async watch<T>(step: Promise<T>, isExcused?: () => boolean): Promise<T> {
    const arm = () => {
      this.#timer = setTimeout(() => {
        if (isExcused?.()) return arm();
        this.hasStalled = true;
        this.#controller.abort();
      }, this.#timeoutMs);
    };
    arm();
    try {
      return await step;
    } finally {
      clearTimeout(this.#timer);
    }
  }

  /** The error for a failed step, unless the failure is the request's own. */
  interruption(host: string, file: string): unknown {
    if (this.#caller?.aborted) return this.#caller.reason;
    if (!this.hasStalled) return undefined;
    return new TransientError(`${host} stalled while sending ${file}. Check the connection and try again.`, { file });
  }
}

/** A response whose body is still to be read or discarded. */
export class HttpAnswer {
  readonly status: number;
  readonly headers: Headers;
  /** After redirects. It may hold a credential. */
  readonly url: string;
  readonly #reader?: ReadableStreamDefaultReader<Uint8Array>;
  readonly #watchdog: Watchdog;
  readonly #context: { host: string; file: string; onProgress(): void };

  constructor(response: Response, watchdog: Watchdog, context: { host: string; file: string; onProgress(): void }) {
    this.status = response.status;
    this.headers = response.headers;
    this.url = response.url;
    this.#reader = response.body?.getReader();
    this.#watchdog = watchdog;
    this.#context = context;
  }

  /** Of the body as sent, which is less than what arrives if the host compresses. */
  get contentLength(): number | undefined {
    const length = this.headers.get('content-length');
    return length !== null && /^\d{1,15}$/.test(length) ? Number(length) : undefined;
  }

  /** Undefined also when CORS hides the header. */
  get contentRange(): { start?: number; end?: number; size?: number } | undefined {
    const match = /^bytes[ =](?:(\d+)-(\d+)|\*)\/(?:(\d+)|\*)$/.exec(this.headers.get('content-range') ?? '');
    if (!match) return undefined;
    const [start, last, size] = match.slice(1).map((digits) => (digits === undefined ? undefined : Number(digits)));
    return { start, end: last === undefined ? undefined : last + 1, size };
  }

  /** The next part of the body, or undefined at its end. */
  async next(): Promise<Uint8Array | undefined> {
    const { host, file, onProgress } = this.#context;
    try {
      const part = this.#reader && (await this.#watchdog.watch(this.#reader.read())).value;
      if (part) onProgress();
      else this.#watchdog.release();
      return part;
    } catch {
      this.#watchdog.release();
      const message = `${host} cut ${file} short. Check the connection and try again.`;
      throw this.#watchdog.interruption(host, file) ?? new BrokenAnswerError(message, { file });
    }
  }

  /** The body; or, if it is longer than `maxBytes`, enough of it to show that. */
  async bytes(maxBytes: number): Promise<Uint8Array> {
    let bytes = new Uint8Array(0);
    let filled = 0;
    for (let part = await this.next(); part; part = await this.next()) {
      if (filled + part.length > bytes.length) {
        const expected = Math.min(maxBytes, Math.max(this.contentLength ?? 0, 2 * bytes.length));
        const grown = new Uint8Array(Math.max(filled + part.length, expected));
        grown.set(bytes.subarray(0, filled));
        bytes = grown;
      }
      bytes.set(part, filled);
      filled += part.length;
      if (filled > maxBytes) {
        this.discard();
        break;
      }
    }
    return filled === bytes.length ? bytes : bytes.slice(0, filled);
  }

  async text(maxBytes: number): Promise<string> {
    return new TextDecoder().decode(await this.bytes(maxBytes));
  }

  discard(): void {
    this.#watchdog.release();
    this.#reader?.cancel().catch(() => 'The body had failed already, and nobody wants it.');
  }
}
