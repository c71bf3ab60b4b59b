import { encodeOnPool } from '../pool/runners.ts';
import { poolThreads } from '../pool/shared-pool.ts';

/** The options that make a write encode on every core. */
export const onPool = { encode: encodeOnPool, concurrency: poolThreads };
