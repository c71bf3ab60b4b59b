// What an append or an overwrite makes of the newest version, once its files are written.
import type { LanceField } from '../../arrow/field.ts';
import { toFieldMessages, toMetadataMessage } from '../../file/write/schema-messages.ts';
import type { WritableFormat } from '../../file/write/settings.ts';
import { flagOf } from '../feature-flags.ts';
import { indicesOf } from '../manifest.ts';
import type { Snapshot } from '../snapshot.ts';
import type { WrittenFragment } from './fragment-writer.ts';
import { checkSchemaStillFits } from './match-schema.ts';
import { type Draft, nextFieldId } from './next-manifest.ts';
import { numberNewRows } from './row-lineage.ts';
import { formatOf } from './writable.ts';
import { conflict } from './write-errors.ts';

/** The files that a write has made, and what they were made for. */
interface Written {
  fragments: WrittenFragment[];
  fields: LanceField[];
  metadata: Record<string, string>;
  format: WritableFormat;
}

export function appendOn(newest: Snapshot, { fragments: written, fields, format }: Written): Draft {
  checkSchemaStillFits(fields, newest);
  if (formatOf(newest.manifest) !== format) throw conflict("Another writer changed the table's file format.");
  const { fragments, nextRowId } = numberNewRows(written, newest.manifest);
  return {
    operation: { append: { fragments: written } },
    changes: { fragments: [...newest.manifest.message.fragments, ...fragments], nextRowId },
    indices: indicesOf(newest.manifest),
  };
}

/** Where field ids are never reused, a new schema starts after all that came before. */
export const firstFieldId = ({ manifest: { message } }: Snapshot) =>
  message.maxAllocatedFieldId === null ? 0 : nextFieldId(message);

export function overwriteOn(newest: Snapshot, { fragments, fields, metadata, format }: Written): Draft {
  if (fields[0].id < firstFieldId(newest)) throw conflict('Another writer changed the columns meanwhile.');
  const { readerFeatureFlags, writerFeatureFlags } = newest.manifest.message;
  const schema = toFieldMessages(fields);
  const schemaMetadata = toMetadataMessage(metadata);
  const kept = ~flagOf('spilled row lineage');
  return {
    operation: { overwrite: { fragments, schema, schemaMetadata } },
    changes: {
      ...numberNewRows(fragments, newest.manifest),
      fields: schema,
      schemaMetadata,
      dataFormat: { fileFormat: 'lance', version: format },
      readerFeatureFlags: readerFeatureFlags & kept,
      writerFeatureFlags: writerFeatureFlags & kept,
    },
    indices: [],
  };
}
