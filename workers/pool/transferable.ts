import { transfer } from 'comlink';

type Bytes = ArrayBufferView & { slice(): ArrayBufferView };

/** Rebuilds plain data with each typed array replaced. An object that appears twice stays one object. */
function mapViews(
  value: unknown,
  replace: (view: Bytes) => ArrayBufferView,
  seen = new Map<unknown, unknown>(),
): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Map) return value;
  if (!seen.has(value)) {
    const inner = (member: unknown) => mapViews(member, replace, seen);
    if (ArrayBuffer.isView(value)) seen.set(value, replace(value as Bytes));
    else if (Array.isArray(value)) seen.set(value, value.map(inner));
    else seen.set(value, Object.fromEntries(Object.entries(value).map(([key, member]) => [key, inner(member)])));
  }
  return seen.get(value);
}

function transferViews<T>(value: T, own: (view: Bytes) => ArrayBufferView): T {
  const buffers = new Set<ArrayBufferLike>();
  const mapped = mapViews(value, (view) => {
    const owned = own(view);
    buffers.add(owned.buffer);
    return owned;
  });
  return transfer(mapped as T, [...buffers] as ArrayBuffer[]);
}

/** For a job, whose bytes are views on buffers that other jobs and the cache share. Only the viewed bytes travel. */
export function transferCopies<T>(value: T): T {
  return transferViews(value, (view) => view.slice());
}

/** For a result, which is the worker's to give away. Empty buffers are shared constants, and small views would drag large buffers along. */
export function transferOwned<T>(value: T): T {
  return transferViews(value, (view) => (view.byteLength * 2 > view.buffer.byteLength ? view : view.slice()));
}
