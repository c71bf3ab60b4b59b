// Recognises a file's format, and loads the reader for it.
import { isAbort, LanceError } from '../../errors.ts';
import type { ImportFormat } from './options.ts';
import { distinctNames, type FileBatch, type FileTable, quoted, type Reading, storedName } from './reading.ts';
import { retype } from './retype.ts';

type Reader = (reading: Reading) => Promise<FileTable>;

const retyped =
  (read: Reader): Reader =>
  async (reading) =>
    retype(reading, await read(reading));

const READERS: Record<ImportFormat, () => Promise<Reader>> = {
  csv: async () => (await import('./csv/read-csv.ts')).readCsv,
  json: async () => (await import('./json/read-json.ts')).readJson,
  parquet: async () => retyped((await import('./parquet/read-parquet.ts')).readParquet),
  arrow: async () => retyped((await import('./read-arrow.ts')).readArrow),
};

const OTHER_FORMATS: [RegExp, string][] = [
  [/^PK\p{Cc}{2}|^\xd0\xcf\p{Cc}\xe0/u, 'a spreadsheet or a zip archive. Save the sheet as CSV, or unpack the archive'],
  [/^FEA1/, 'in the first Feather format. Write it again with a current release of Arrow'],
  [/^PARE/, 'an encrypted Parquet file. Write it again without encryption'],
  [/^\s*<(!doctype|html|\?xml)/i, 'a web page or XML. Download the data file itself'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer. Run "git lfs pull" to get the file itself'],
  [
    /^(%PDF|\x89PNG|\xff\xd8\xff|GIF8|\x28\xb5\x2f\xfd|SQLite format)|\0{4}|[^\P{Cc}\0\s\x7f-\x9f]{3}/u,
    'not a table. Import CSV, TSV, JSON, JSON Lines, Parquet or Arrow',
  ],
];

async function findFormat(reading: Reading): Promise<ImportFormat> {
  const { name } = reading.file;
  const start = String.fromCharCode(...(await reading.file.firstChunk()).subarray(0, 1024));
  if (start === '') throw reading.invalid(`${name} is empty. Export it again.`);
  if (start.startsWith('PAR1')) return 'parquet';
  if (/^(ARROW1|\xff{4})/.test(start)) return 'arrow';
  const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
  if (other) throw new LanceError('unsupported', `${name} is ${other[1]}.`, { file: name });
  if (/\.(parquet|pq|arrows?|feather|ipc)$/i.test(name)) {
    throw new LanceError('corrupt', `${name} does not start as its name says it should. Copy it again.`, {
      file: name,
    });
  }
  const text = start.replace(/^\xef\xbb\xbf|^\xff\xfe|^\xfe\xff|\0/g, '');
  const isJson = /\.(nd|geo)?jsonl?(\.gz)?$/i.test(name) || /^\s*(\{\s*"|\[\s*[{[])/.test(text);
  return isJson ? 'json' : 'csv';
}

/** What a library threw over bad bytes. */
export function damaged({ file }: Reading, error: unknown): unknown {
  if (error instanceof LanceError || isAbort(error) || !(error instanceof Error)) return error;
  const message = `${file.name} is damaged or incomplete (${error.message}). Copy or export it again.`;
  return new LanceError('corrupt', message, { file: file.name, cause: error });
}

export interface ImportedTable extends FileTable {
  /** What each field is called in the file, and so in the options. */
  namesInFile: string[];
}

export async function readTable(reading: Reading): Promise<ImportedTable> {
  const format = reading.options.fileFormat ?? (await findFormat(reading));
  if (!Object.hasOwn(READERS, format))
    throw reading.invalid(`"${format}" is not a format. Give csv, json, parquet or arrow.`);
  reading.detected.fileFormat = format;
  // Code that fails to load is no fault of the file.
  const read = await READERS[format]();
  const table = await read(reading).catch((error) => Promise.reject(damaged(reading, error)));
  const namesInFile = table.fields.map(({ name }) => name);
  const unknown = Object.keys(reading.options.columns ?? {}).find((name) => !namesInFile.includes(name));
  if (unknown !== undefined && !reading.isPreview) {
    throw reading.invalid(
      `The options name a column ${quoted(unknown)}, which the file does not have. Check its spelling.`,
    );
  }
  const names = distinctNames(namesInFile.map(storedName));
  const renamed = names.findIndex((name, i) => name !== namesInFile[i]);
  if (renamed >= 0) {
    reading.note(
      `Names that Lance does not allow are changed: ${quoted(namesInFile[renamed])} becomes ${quoted(names[renamed])}.`,
    );
  }

  async function* batches(): AsyncGenerator<FileBatch> {
    try {
      yield* table.batches;
    } catch (error) {
      throw damaged(reading, error);
    }
  }
  return {
    ...table,
    namesInFile,
    fields: table.fields.map((field, i) => ({ ...field, name: names[i] })),
    batches: batches(),
  };
}
