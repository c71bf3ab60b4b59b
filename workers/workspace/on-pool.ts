import { encodeOnPool } from '../pool/runners.ts';

/** The pool's workers, and the thread that hands out the jobs. */
const MAX_THREADS = 8;

/** The options that make a write encode on every core. */
export const onPool = { encode: encodeOnPool, concurrency: Math.min(MAX_THREADS, navigator.hardwareConcurrency) };
