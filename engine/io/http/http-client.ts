import { invalid } from '../../errors.ts';
import type { Credentials, StoreAccess } from '../store-access.ts';
import { RefusedError } from '../store-errors.ts';
import { CredentialKeeper } from './credential-keeper.ts';
import { BrokenAnswerError, HttpAnswer, Watchdog } from './http-answer.ts';
import {
  corsAdvice,
  type Failure,
  failureError,
  readFailure,
  rejectsCredentials,
  unreachable,
} from './status-errors.ts';

const STALL_TIMEOUT_MS = 15_000;

export interface HttpRequest {
  /** For error texts. */
  file: string;
  method?: 'GET' | 'HEAD';
  range?: { start: number; end: number };
  /** The file should exist, so an answer that the browser hides is more likely a passing error than a 404. */
  isExpected?: boolean;
  signal?: AbortSignal;
}

export interface Authorized {
  url: string;
  headers?: Record<string, string>;
  redirect?: RequestRedirect;
}

/** What differs between services. */
export interface Service {
  location: string;
  authorize?(url: string, method: string, credentials: Credentials): Authorized | Promise<Authorized>;
  /** Learns from a failure, and says whether the same request would now do better. */
  recover?(failure: Failure): boolean;
  /** Follows the advice about CORS. */
  corsHint?: string;
}

export function withQuery(url: string, query = ''): string {
  return query === '' ? url : `${url}${url.includes('?') ? '&' : '?'}${query.replace(/^\?/, '')}`;
}

/** `fetch` itself drops this header when a redirect leaves the origin. */
export function bearer(url: string, { token }: Credentials): Authorized {
  if (!token) return { url };
  if (/^[\x21-\x7e]+$/.test(token)) return { url, headers: { authorization: `Bearer ${token}` } };
  throw invalid('The token has a space or an unusual character in it. Copy it again.');
}

/** Sends one request, and turns each way in which it can fail into an error that names no credential. */
export class HttpClient {
  readonly access: StoreAccess;
  readonly #service: Service;
  readonly #credentials: CredentialKeeper;
  #progress = 0;
  #hasAnswered = false;
  #hidesSomeAnswers = false;

  constructor(service: Service, access: StoreAccess) {
    this.access = access;
    this.#service = service;
    this.#credentials = new CredentialKeeper(access.credentials);
  }

  get location(): string {
    return this.#service.location;
  }

  /** Resolves for a success or a 416. */
  async send(url: string, request: HttpRequest): Promise<HttpAnswer> {
    let credentials = await this.#credentials.get();
    for (let attempt = 0; ; attempt++) {
      const address = withQuery(url, credentials.query);
      const authorized = await (this.#service.authorize?.(address, request.method ?? 'GET', credentials) ??
        bearer(address, credentials));
      const answer = await this.#exchange(authorized, request);
      if (answer.status !== 401 && answer.status !== 403 && answer.status !== 400) this.#credentials.accepted();
      if ((answer.status >= 200 && answer.status < 300) || answer.status === 416) return answer;
      const failure = await readFailure(answer);
      const renewed = attempt < 2 && rejectsCredentials(failure) && (await this.#credentials.replace(credentials));
      if (renewed) credentials = renewed;
      else if (attempt > 0 || !this.#service.recover?.(failure)) {
        throw failureError(failure, {
          host: new URL(authorized.url).host,
          location: this.location,
          file: request.file,
        });
      }
    }
  }

  async #exchange(authorized: Authorized, request: HttpRequest): Promise<HttpAnswer> {
    const { file, method, range } = request;
    // Only this form of Range needs no preflight.
    const headers = { ...authorized.headers, ...(range && { range: `bytes=${range.start}-${range.end - 1}` }) };
    const attempt = () => this.#fetch(authorized.url, { method, headers, redirect: authorized.redirect }, request);
    const answer = await attempt();
    if (answer) return answer;

    // A browser reports a lost connection and a missing CORS header alike. An opaque request tells them apart.
    const url = new URL(authorized.url);
    if (!globalThis.location) throw unreachable(url, file);
    if (!this.#hidesSomeAnswers) {
      const opaque = await this.#fetch(url.href, { method: 'HEAD', mode: 'no-cors' }, request).then(
        (head) => head ?? this.#fetch(url.href, { mode: 'no-cors' }, request),
      );
      if (!opaque) throw unreachable(url, file);
      opaque.discard();
    }
    const second = await attempt();
    if (second) return second;
    this.#hidesSomeAnswers = true;
    if (request.isExpected && this.#hasAnswered) {
      const cause = 'The file is missing, the connection failed, or the answer lacks CORS headers';
      throw new BrokenAnswerError(`${url.host} gave no readable answer for ${file}. ${cause}; check which.`, { file });
    }
    throw new RefusedError('cors', `${corsAdvice(url.host)} ${this.#service.corsHint ?? ''}`.trim(), file);
  }

  /** Undefined if `fetch` failed. Its own error is left behind, because it may quote the address. */
  async #fetch(url: string, init: RequestInit, { file, signal }: HttpRequest): Promise<HttpAnswer | undefined> {
    const { host } = new URL(url);
    const { fetch = globalThis.fetch, stallTimeoutMs = STALL_TIMEOUT_MS } = this.access;
    const watchdog = new Watchdog(signal, stallTimeoutMs);
    // A request may be waiting for a connection that others are busy with.
    let progress = this.#progress;
    const othersMoved = () => {
      const before = progress;
      progress = this.#progress;
      return progress !== before;
    };
    try {
      // The HTTP cache would serialise range requests to one address, and keep a stale hint.
      const options: RequestInit = { ...init, cache: 'no-store', signal: watchdog.signal };
      const response = await watchdog.watch(fetch(url, options), othersMoved);
      this.#hasAnswered ||= init.mode !== 'no-cors';
      return new HttpAnswer(response, watchdog, { host, file, onProgress: () => this.#progress++ });
    } catch {
      watchdog.release();
      const interruption = watchdog.interruption(host, file);
      if (interruption !== undefined) throw interruption;
      return undefined;
    }
  }
}
