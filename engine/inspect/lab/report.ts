// What the encoding lab finds, as plain data.
import type { FileFormat } from '../../file/reader.ts';
import type { EncodingFamily } from '../file/description.ts';

/** A step of an encoding, by the name that its colour has in every picture. */
export type EncodingPart = Exclude<EncodingFamily, 'levels' | 'metadata'>;

/** The sample in one encoding. */
export interface Measurement {
  /** In the order in which they are applied. For a format before 2.1, only the one that does most. */
  parts: EncodingPart[];
  /** Pages with their levels and dictionary, and the metadata that describes them. */
  bytes: number;
  /** From fetched bytes to Arrow, on this machine. */
  decodeMs: number;
}

export interface Trial extends Measurement {
  /** Set on the one that Lancelet's writer picks for this field. */
  isChosen: boolean;
  summary: string;
  /** Field metadata with which pylance writes this encoding. Absent if none does. */
  metadata?: Record<string, string>;
  /** Environment variables that pylance needs as well. */
  environment?: Record<string, string>;
}

export interface ValueFacts {
  /** List items count one each; a vector is one value. */
  values: number;
  nulls: number;
  /** Absent if they were not counted, or are too many for a dictionary. */
  distinct?: number;
  /** The share of distinct values in the few thousand that pylance looks at before it tries a dictionary. */
  sampledDistinct: number;
  /** For values as wide as an integer. `packedBits` is the mean over blocks of 1,024. */
  words?: { bits: number; packedBits: number; runs: number };
  meanBytes: number;
}

export interface LabReport {
  /** The path to the leaf. */
  path: string[];
  sample: { rows: number; fragmentId: number; fragmentRows: number; arrowBytes: number };
  tableRows: number;
  facts: ValueFacts;
  /** Where the sample ends inside a page, that page counts by its share of rows. */
  today: Measurement & { format: FileFormat };
  trials: Trial[];
  /** Why the writer picks what it does. */
  reasons: string[];
  /** How many of the candidates have been tried, from 0 to 1. */
  done: number;
}
