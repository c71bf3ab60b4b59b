import type { Account } from '../../engine/query/pruning/account.ts';

/** What decides the rows of the grid and their order, as the address has it. */
export interface Query {
  filter?: string;
  /** Looked for in every text column, whatever its case. */
  search?: string;
  sort?: { column: string; descending: boolean };
  /** `to` is a row's offset or a vector, as `similar-to.ts` reads it. */
  similar?: { column: string; to: string; metric: string; count: number };
}

/** How far a query has come. */
export interface FindReport {
  rowCount: number;
  /** Goes up when rows that were reported before have changed. */
  revision: number;
  /** From 0 to 1. */
  share?: number;
  /** At most this is downloaded. Absent for a local dataset. */
  downloadBytes?: number;
  /** The query did not run, since it downloads more than was allowed. */
  needsConsent?: boolean;
  account?: Account;
  /** How many rows a sort orders in full, and how many it was given. */
  sortLimit?: number;
  sortedOf?: number;
}

export const DISTANCE_FIELD = {
  id: -1,
  name: '_distance',
  type: { kind: 'float', bits: 32 },
  logicalType: 'float',
  nullable: false,
  metadata: {},
  children: [] as never[],
} as const;
