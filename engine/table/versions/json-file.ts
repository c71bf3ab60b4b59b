import type { Store, StoreOptions } from '../../io/store.ts';
import { unlessAbsent } from '../../io/store-errors.ts';

const MAX_BYTES = 16 * 2 ** 20;

export type JsonObject = Record<string, unknown>;

export const asObject = (value: unknown): JsonObject => (typeof value === 'object' && value ? { ...value } : {});

/** Undefined if the file is absent, and empty if it is not a JSON object. */
export async function readJson(store: Store, path: string, { signal }: StoreOptions): Promise<JsonObject | undefined> {
  const bytes = await unlessAbsent(store.readAll(path, { signal, maxBytes: MAX_BYTES }));
  if (!bytes) return undefined;
  try {
    return asObject(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    return {};
  }
}
