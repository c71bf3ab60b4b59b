import type { OpenDataset } from '../../workers/client.ts';
import type * as Values from '../../workers/endpoints/values.ts';
import { copyText } from '../ui/clipboard.ts';
import { formatCount, plural } from '../ui/format.ts';
import { type Selection, selectedOffsets } from './selection.ts';

const MAX_COPIED_CELLS = 200_000;

/** Copies whole, exact values, whether or not they are on screen. Resolves to what to tell the user. */
export async function copySelection(dataset: OpenDataset, selection: Selection, signal: AbortSignal): Promise<string> {
  const { rows, start, end, fields } = selection;
  const count = (end - start) * fields.length;
  if (count > MAX_COPIED_CELLS) {
    throw new Error(`The clipboard takes up to ${formatCount(MAX_COPIED_CELLS)} cells. Select fewer.`);
  }
  const columns = fields.map(
    ({ name }) => rows.extraColumns?.find(({ field }) => field.name === name)?.texts(start, end, signal) ?? name,
  );
  const text = Promise.all([Promise.all(columns), selectedOffsets(selection, signal)]).then((parts) =>
    dataset.endpoint<typeof Values>('values', { signal }).spreadsheetText(...parts),
  );
  await copyText(text);
  return `Copied ${plural(count, 'cell')}`;
}
