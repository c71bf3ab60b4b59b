// Columns that every table offers by name without having them in its schema.
import { type LanceField, uintField } from '../../arrow/field.ts';

const column = (name: string, id: number): LanceField => ({ ...uintField(64), name, id, nullable: true });

// Lance gives the first three these ids when it moves them from the manifest to a data file.
/** The stable id where the table has them, else the address. */
export const ROW_ID = column('_rowid', -3);
export const CREATED_AT = column('_row_created_at_version', -4);
export const LAST_UPDATED_AT = column('_row_last_updated_at_version', -5);
/** The fragment's id in the high 32 bits, and the physical row in the low. */
export const ROW_ADDRESS = column('_rowaddr', -1001);
/** The row's number among the table's live rows. */
export const ROW_OFFSET = column('_rowoffset', -1002);

export const SYSTEM_COLUMNS = [ROW_ID, CREATED_AT, LAST_UPDATED_AT, ROW_ADDRESS, ROW_OFFSET];

export function isSystemColumn({ id }: LanceField): boolean {
  return id <= ROW_ID.id;
}
