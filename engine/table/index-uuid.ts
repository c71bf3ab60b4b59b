import type * as proto from '../../proto/generated/table.js';
import { NO_BYTES } from '../arrow/bytes.ts';
import { hexText } from '../arrow/text/byte-text.ts';

/** The name of an index segment's folder under `_indices`. */
export function uuidText({ uuid }: proto.IndexMetadata): string {
  return hexText(uuid?.uuid ?? NO_BYTES).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
