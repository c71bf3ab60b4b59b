// Encodes a sample of one column with every candidate, and measures each beside what the table has today.
import type { LanceField } from '../../arrow/field.ts';
import { bytesOfRows } from '../../arrow/view-rows.ts';
import { settingsOf } from '../../file/write/settings.ts';
import type { Snapshot } from '../../table/snapshot.ts';
import { describeFile } from '../file/inspect-file.ts';
import { openFragmentFile } from '../file/stored-file.ts';
import { measureEncoded, measureStored } from './measure.ts';
import { factsOf, reasonsFor } from './reasons.ts';
import { askingPylance, RECIPES } from './recipes.ts';
import type { LabReport, Trial } from './report.ts';
import { findLeaf, readSample, type Sample } from './sample.ts';

const MAX_SAMPLE_BYTES = 8 * 2 ** 20;

export interface LabOptions {
  /** As Arrow arrays; at most 8 MiB, which is one page. */
  sampleBytes?: number;
  /** Called after each candidate. */
  onProgress?(report: LabReport): void;
  signal?: AbortSignal;
}

async function partsInOldFormat(snapshot: Snapshot, sample: Sample, path: LanceField[], signal?: AbortSignal) {
  const { columns } = await describeFile(
    snapshot,
    await openFragmentFile(snapshot, sample.fragment, sample.file, { signal }),
  );
  const index = sample.columns.get(path[path.length - 1].id);
  const family = columns.find((column) => column.index === index)?.pages[0]?.family;
  return !family || family === 'levels' || family === 'metadata' ? [] : [family];
}

/** `column` is one of `labColumns`. */
export async function runLab(snapshot: Snapshot, column: string, options: LabOptions = {}): Promise<LabReport> {
  const { sampleBytes = 2 * 2 ** 20, onProgress, signal } = options;
  const path = findLeaf(snapshot, column);
  const sample = await readSample(snapshot, path, Math.min(sampleBytes, MAX_SAMPLE_BYTES), signal);
  const { field, data, fragment, reader } = sample;
  const facts = factsOf(field, data);
  const today = { ...(await measureStored(sample, data.length, signal)), format: reader.format };
  if (today.parts.length === 0) today.parts = await partsInOldFormat(snapshot, sample, path, signal);
  const chosen = await measureEncoded(field, data, settingsOf(path, '2.2'));
  const trials: Trial[] = [];
  const report = (done: number): LabReport => {
    const own = { ...chosen, isChosen: true, summary: 'What the writer makes of this field as it is.' };
    const all = trials.some((trial) => trial.isChosen) ? [...trials] : [...trials, own];
    const arrowBytes = bytesOfRows(field, data, 0, data.length);
    return {
      path: path.map(({ name }) => name),
      sample: { rows: data.length, fragmentId: fragment.id, fragmentRows: fragment.physicalRows, arrowBytes },
      tableRows: snapshot.rowCount,
      facts,
      today,
      trials: all.sort((a, b) => a.bytes - b.bytes),
      reasons: reasonsFor(path, facts, all),
      done,
    };
  };
  for (const [step, recipe] of RECIPES.entries()) {
    const { gives, summary, settings } = recipe;
    onProgress?.(report(step / RECIPES.length));
    // Lets a cancel, and the grid's reads, get their turn.
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    const result = await measureEncoded(field, data, { ...settingsOf([], '2.2'), ...settings });
    const { parts } = result;
    const applies = gives.includes(parts[0]) || (settings.compression && parts.some((part) => gives.includes(part)));
    if (!applies || trials.some((trial) => trial.parts.join() === parts.join())) continue;
    const isChosen = parts.join() === chosen.parts.join();
    const asked = askingPylance(recipe, path[path.length - 1], facts, result, trials);
    trials.push({ ...result, isChosen, summary, ...asked });
  }
  return report(1);
}
