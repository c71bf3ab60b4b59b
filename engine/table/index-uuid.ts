import type * as proto from '../../proto/generated/table.js';
import { NO_BYTES } from '../arrow/bytes.ts';
import { uuidOf } from '../io/uuid.ts';

/** The name of an index segment's folder under `_indices`. */
export function uuidText({ uuid }: proto.IndexMetadata): string {
  return uuidOf(uuid?.uuid ?? NO_BYTES);
}
