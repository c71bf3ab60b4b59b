import { uintAt } from '../arrow/bytes.ts';
import { locateError, unsupported } from '../errors.ts';
import type { FileHandle, ReadContext } from '../io/file-handle.ts';
import { KiB } from '../limits.ts';
import { readContainer } from './container.ts';
import type { DictionarySource } from './legacy/reader.ts';
import type { DataFileReader, FileFormat } from './reader.ts';
import { checkSignature } from './signature.ts';
import { StructuralReader } from './structural/reader.ts';

/** A remote file this small is read whole, which saves the round trips for its pages. */
const SMALL_FILE = 128 * KiB;
/** The footer, the schema, and some room for error. */
const BASE_TAIL = 12 * KiB;
/** A page of 8 MiB adds at most about 4 KiB of metadata, if it has an FSST table. */
const DATA_PER_METADATA_BYTE = 2048;
const MAX_GUESSED_TAIL = 4096 * KiB;

/** The format that a footer's or a manifest's version pair stands for. */
function fileFormatOf(major: number, minor: number): FileFormat {
  if (major === 0 && minor <= 2) return '0.1';
  if ((major === 0 && minor === 3) || (major === 2 && minor === 0)) return '2.0';
  if (major === 2 && minor <= 2) return minor === 1 ? '2.1' : '2.2';
  throw unsupported(`file format ${major}.${minor}${major === 2 && minor === 3 ? ', which is unstable' : ''}`);
}

/** One generous read of the tail usually holds all the metadata. */
function tailLength({ size, store }: FileHandle, expectedBytes: number): number {
  if (store.remote && size <= SMALL_FILE) return size;
  return Math.min(size, MAX_GUESSED_TAIL, BASE_TAIL + expectedBytes + Math.ceil(size / DATA_PER_METADATA_BYTE));
}

/** `expectedBytes` is a guess at the size of the file's column metadata. */
export async function openDataFile(
  file: FileHandle,
  context: Pick<ReadContext, 'signal' | 'priority'>,
  expectedBytes = 48 * KiB,
  table?: DictionarySource,
): Promise<DataFileReader> {
  const { path, size } = file;
  const reading = { ...context, label: 'file metadata', keep: true };
  try {
    const tail = await file.read(size - tailLength(file, expectedBytes), size, reading);
    checkSignature(tail, path, size);
    const format = fileFormatOf(uintAt(tail, tail.length - 8, 2), uintAt(tail, tail.length - 6, 2));
    if (format === '0.1') return await (await import('./legacy/reader.ts')).openLegacyFile(file, tail, reading, table);
    if (format === '2.0') {
      const [{ V20Reader }, container] = await Promise.all([
        import('./v2-0/reader.ts'),
        readContainer(file, tail, reading),
      ]);
      return new V20Reader(container);
    }
    return new StructuralReader(format, await readContainer(file, tail, reading));
  } catch (error) {
    throw context.signal?.aborted ? error : locateError(error, { file: path });
  }
}
