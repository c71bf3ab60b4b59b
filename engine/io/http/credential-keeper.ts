import { LanceError } from '../../errors.ts';
import type { Credentials, StoreAccess } from '../store-access.ts';

/** Covers a slow request and a clock that is a little off. */
const EXPIRY_MARGIN_MS = 30_000;
const NONE: Credentials = {};

/** Holds the current credentials. Requests that fail together share one call to the provider. */
export class CredentialKeeper {
  readonly #source: StoreAccess['credentials'];
  #current?: Promise<Credentials>;
  /** Credentials that replaced others and have not worked yet. Asking again for them would never end. */
  #isUnproven = false;

  constructor(source: StoreAccess['credentials']) {
    this.#source = source;
  }

  async get(): Promise<Credentials> {
    this.#current ??= this.#ask(false);
    const credentials = await this.#current;
    const isExpiring = Number(credentials.expiration) - EXPIRY_MARGIN_MS < Date.now();
    return (isExpiring && (await this.replace(credentials))) || credentials;
  }

  accepted(): void {
    this.#isUnproven = false;
  }

  /** Newer credentials than the rejected ones, if there can be any. */
  async replace(rejected: Credentials): Promise<Credentials | undefined> {
    if (typeof this.#source !== 'function') return undefined;
    const before = this.#current;
    if ((await before) === rejected && before === this.#current && !this.#isUnproven) {
      this.#isUnproven = true;
      this.#current = this.#ask(true);
    }
    const latest = await this.#current;
    return latest === rejected ? undefined : latest;
  }

  async #ask(refresh: boolean): Promise<Credentials> {
    const source = this.#source;
    if (typeof source !== 'function') return source ?? NONE;
    try {
      return { ...(await Promise.resolve({ refresh }).then(source)) };
    } catch (cause) {
      this.#current = undefined;
      throw new LanceError('network', 'The credential provider failed. Sign in again and retry.', { cause });
    }
  }
}
