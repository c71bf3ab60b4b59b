import { invalid, LanceError } from '../errors.ts';

/** A Git LFS pointer is always smaller than this. */
export const POINTER_BYTES = 1024;

const latin1 = (bytes: Uint8Array) => String.fromCharCode(...bytes);

export const leadingText = (bytes: Uint8Array): string => latin1(bytes.subarray(0, 64));
export const trailingText = (bytes: Uint8Array): string => latin1(bytes.subarray(-16));

/** The error for a file that stands where a Lance file should, told by its first bytes. */
export function impostorError(bytes: Uint8Array, file: string): LanceError | undefined {
  const text = leadingText(bytes);
  if (text.startsWith('version https://git-lfs')) {
    const cure = 'Run "git lfs pull" in the clone, or use an address that serves the content.';
    return new LanceError('corrupt', `${file} is a Git LFS pointer, not the file itself. ${cure}`, { file });
  }
  if (text.startsWith('PAR1')) {
    const cure = 'Import it to turn it into a Lance dataset, or open a folder that has _versions in it.';
    return invalid(`${file} is a Parquet file, not Lance. ${cure}`, { file });
  }
  return undefined;
}
