import type { EncodingPart, LabReport, Trial } from '../../engine/inspect/lab/report.ts';
import { ENCODING_LABELS } from '../ui/encoding-colors.ts';

/** Two writers, or two samples, differ by about this much with one encoding. */
const NOISE = 0.05;

/** Decoding times below this differ by chance alone. */
export const NEGLIGIBLE_MS = 0.1;

export const labelOf = (parts: EncodingPart[]) => parts.map((part) => ENCODING_LABELS[part]).join(' + ');

/** The smallest that pylance can be asked for, if it is another encoding or format than today's and clearly smaller. */
export function bestTrial({ trials, today }: LabReport): Trial | undefined {
  const best = trials.find((trial) => trial.metadata);
  const isOther = today.format !== '2.2' || best?.parts.join() !== today.parts.join();
  return best && isOther && best.bytes < today.bytes * (1 - NOISE) ? best : undefined;
}

/** A JSON string is a Python string too, whatever a field's name holds. */
const quoted = (text: string) => JSON.stringify(text);

export function pythonFor(path: string[], { metadata = {}, environment = {} }: Trial): string {
  const entries = Object.entries(metadata).map(([key, value]) => `    ${quoted(key)}: ${quoted(value)},\n`);
  const variables = Object.entries(environment).map(
    ([key, value]) => `os.environ[${quoted(key)}] = ${quoted(value)}\n`,
  );
  const settings = `${variables.join('')}settings = {\n${entries.join('')}}`;
  if (path.length > 1) {
    const leaf = quoted(path[path.length - 1]);
    return `${settings}\n# Give them to the innermost field, where you declare the schema:\npa.field(${leaf}, value_type, metadata=settings)`;
  }
  return [
    settings,
    `index = table.schema.get_field_index(${quoted(path[0])})`,
    'field = table.field(index).with_metadata(settings)',
    'table = table.set_column(index, field, table.column(index))',
    'lance.write_dataset(table, "new.lance", data_storage_version="2.2")',
  ].join('\n');
}
