// One pass over a page's integers gives all that the sizes of bitpacking and RLE depend on.
import { viewAs, viewAsUints } from '../arrow/bytes.ts';
import { bitWidth, type Words } from './encoder.ts';
import { BLOCK_VALUES } from './fastlanes.ts';
import { kernelsFor } from './kernels/index.ts';

/** The arrays have an entry for each block of 1,024 values. */
export interface Survey {
  /** The bits that the widest value needs. */
  widths: Uint8Array;
  /** How many values differ from the one before them. */
  changes: Uint16Array;
  runs: number;
}

/** Values go through the kernels' memory in slices that stay in the processor's cache. */
const SLICE_VALUES = 32 * BLOCK_VALUES;

function surveyPlain({ bits, bytes }: Words, start: number, end: number, { widths, changes }: Survey): void {
  const words = viewAsUints(bytes, Math.min(bits, 32));
  const stride = bits === 64 ? 2 : 1;
  for (let i = start; i < end; i++) {
    const at = i * stride;
    const high = bits === 64 ? words[at + 1] : 0;
    const block = Math.floor(i / BLOCK_VALUES);
    widths[block] = Math.max(widths[block], high === 0 ? bitWidth(words[at]) : 32 + bitWidth(high));
    if (i > 0 && (words[at] !== words[at - stride] || (bits === 64 && high !== words[at - 1]))) changes[block]++;
  }
}

export function surveyWords(words: Words): Survey {
  const { bits, length, bytes } = words;
  const width = bits / 8;
  const blocks = Math.ceil(length / BLOCK_VALUES);
  const survey = { widths: new Uint8Array(blocks), changes: new Uint16Array(blocks), runs: 0 };
  for (let start = 0; start < length; start += SLICE_VALUES) {
    const end = Math.min(length, start + SLICE_VALUES);
    const kernels = kernelsFor((end - start) * width);
    if (!kernels) {
      surveyPlain(words, start, end, survey);
      continue;
    }
    const values = kernels.put(bytes.subarray(start * width, end * width));
    const before = Math.max(0, start - 1) * width;
    kernels.view(values - width, width).set(bytes.subarray(before, before + width));
    const count = Math.ceil((end - start) / BLOCK_VALUES);
    const [widths, changes] = [kernels.reserve(count), kernels.reserve(count * 2)];
    kernels.run.surveyWords(values, end - start, bits, widths, changes);
    survey.widths.set(kernels.view(widths, count), start / BLOCK_VALUES);
    survey.changes.set(viewAs(Uint16Array, kernels.view(changes, count * 2)), start / BLOCK_VALUES);
  }
  survey.runs = survey.changes.reduce((runs, changes) => runs + changes, Math.min(length, 1));
  return survey;
}
