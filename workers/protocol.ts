import type { LanceField } from '../engine/arrow/field.ts';
import type { PlainError } from './error-transfer.ts';
import type { QuestionKind } from './questions.ts';
import type { DatasetSource } from './sources/source.ts';

/** What the page knows of an open dataset without asking. */
export interface DatasetSummary {
  version: number;
  fields: LanceField[];
  metadata: Record<string, string>;
  rowCount: number;
  fragmentCount: number;
  /** Undefined where the manifest does not say. */
  dataBytes?: number;
  notices: string[];
  branch?: string;
  /** The version was found by probing, so a newer one may exist. */
  guessed: boolean;
  /** Set when only the metadata can be read. */
  refusal?: PlainError;
}

export interface Revision {
  /** A number or a tag. */
  version?: number | string;
  branch?: string;
}

export interface Traffic {
  requests: number;
  bytes: number;
}

export interface CallRequest {
  callId: number;
  datasetId?: number;
  endpoint: string;
  method: string;
  args: unknown[];
}

/** The page picks the ids, so that it can cancel what has not answered yet. */
export interface WorkerApi {
  /** `startsAtTop` says that the first rows are next, so that their file can be opened while the page renders. */
  open(datasetId: number, source: DatasetSource, revision: Revision, startsAtTop?: boolean): Promise<DatasetSummary>;
  close(datasetId: number): void;
  call(request: CallRequest): Promise<unknown>;
  cancel(callId: number): void;
}

export interface PageApi {
  progress(callId: number, report: unknown): void;
  traffic(datasetId: number, traffic: Traffic): void;
  ask(kind: QuestionKind, question: unknown, datasetId?: number): Promise<unknown>;
}
