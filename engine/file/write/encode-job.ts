import type { ArrayData } from '../../arrow/array-data.ts';
import type { LanceField } from '../../arrow/field.ts';
import { withJoinedParts } from './join-parts.ts';
import type { EncodingSettings } from './settings.ts';
import { encodeStructural } from './structural/encode.ts';
import { describeLayout } from './structural/page-message.ts';
import { encodeV20Page } from './v2-0/encode.ts';

/**
 * Rows of one column and how to encode them. It is plain data, so any thread can run it.
 * Its buffers are views on the caller's, so another thread gets copies of just those bytes.
 */
export interface EncodeJob {
  /** Holds only the children that lead to the column. */
  field: LanceField;
  parts: ArrayData[];
  settings: EncodingSettings;
}

export interface EncodedPage {
  /** As the page's metadata counts them. */
  length: number;
  /** The row of the job at which it starts. */
  firstRow: number;
  /** These may be views on the job's buffers. */
  buffers: Uint8Array[];
  /** The message that describes the page, as an `Any`. */
  encoding: { typeUrl: string; value: Uint8Array };
}

export type EncodeRunner = (job: EncodeJob) => Promise<EncodedPage[]>;

export function runEncodeJob({ field, parts, settings }: EncodeJob): Promise<EncodedPage[]> {
  return withJoinedParts(field, parts, async (data) => {
    if (settings.format === '2.0') return [await encodeV20Page(field, data, settings)];
    const pages = await encodeStructural(field, data, settings);
    return pages.map(({ layout, ...page }) => ({ ...page, encoding: describeLayout(layout) }));
  });
}
