// The parts of a legacy file. Its metadata gives positions but no sizes, so those follow from the types.
import { fixedBitsOf, flattenFields, isVariableWidth, type LanceField } from '../../arrow/field.ts';
import { firstIndex } from '../../arrow/ranges.ts';
import { LEGACY_FOOTER_BYTES, type LegacyPage, PAGE_ENTRY_BYTES } from '../../file/legacy/metadata.ts';
import type { LegacyReader } from '../../file/legacy/reader.ts';
import { parseFields } from '../../file/schema.ts';
import type { ByteRange } from '../../io/merge-reads.ts';
import { columnIndicesOf } from '../../table/fragment-reader.ts';
import type { EncodingNode, FileParts, PageBuffer, Region } from './description.ts';
import { encodingNode } from './encoding-notes.ts';
import { totalSize } from './regions.ts';
import type { StoredFile } from './stored-file.ts';

/** Stands for the start of a string page's bytes until it is known: they begin where the part before them ends. */
const AFTER_PREVIOUS = -1;

export function legacyBits(field: LanceField): number {
  const { type } = field;
  if (type.kind === 'list') return type.large ? 64 : 32;
  return type.kind === 'dictionary' ? type.keys.bits : isVariableWidth(field) ? 64 : (fixedBitsOf(field) ?? 0);
}

function buffersOf(field: LanceField, { position: start, length }: LegacyPage): PageBuffer[] {
  const { kind } = field.type;
  const bits = legacyBits(field);
  if (bits === 0 || (start === 0 && length === 0)) return [];
  if (isVariableWidth(field)) {
    return [
      { start: AFTER_PREVIOUS, end: start, role: 'bytes', family: 'variable' },
      { start, end: start + (length + 1) * 8, role: 'offsets', family: 'variable' },
    ];
  }
  const range = { start, end: start + Math.ceil((length * bits) / 8) };
  if (kind === 'list') return [{ ...range, role: 'offsets', family: 'levels' }];
  return [
    kind === 'dictionary'
      ? { ...range, role: 'keys', family: 'dictionary' }
      : { ...range, role: 'values', family: 'flat' },
  ];
}

function nodeOf(field: LanceField, bytes: number): EncodingNode {
  const { kind } = field.type;
  const plain = { bytes, parameters: { bits: legacyBits(field) } };
  if (isVariableWidth(field)) return encodingNode('varBinary', { bytes });
  if (kind === 'struct' || kind === 'null') return encodingNode(kind === 'null' ? 'allNull' : kind, { bytes });
  if (kind !== 'dictionary') return encodingNode(kind === 'list' ? 'offsets' : 'plain', plain);
  return encodingNode('dictionary', {
    bytes,
    parameters: { items: 'in the manifest' },
    children: [encodingNode('plain', { ...plain, role: 'keys' })],
  });
}

function tailRegions({ metadata, file }: LegacyReader, columnCount: number): Region[] {
  const { pageTablePosition, manifestPosition, oldStatistics } = metadata.message;
  const statistics = metadata.message.statistics ?? oldStatistics;
  const table = (start: number, entries: number) => ({ start, end: start + entries * PAGE_ENTRY_BYTES });
  const regions: Region[] = [
    { ...table(pageTablePosition, columnCount * metadata.batchCount), kind: 'page-table' },
    { ...metadata.sectionRange(metadata.metadataPosition), kind: 'file-metadata' },
    { start: file.size - LEGACY_FOOTER_BYTES, end: file.size, kind: 'footer' },
  ];
  if (manifestPosition > 0) regions.push({ ...metadata.sectionRange(manifestPosition), kind: 'schema' });
  const declared = metadata.manifest()?.fields ?? [];
  for (const { id, name, type } of flattenFields(parseFields(declared))) {
    const place = declared.find((field) => field.id === id)?.dictionary;
    if (type.kind !== 'dictionary' || !place) continue;
    for (const range of buffersOf(type.values, { position: place.offset, length: place.length }))
      regions.push({ ...range, kind: 'global-buffer', role: `dictionary of ${name}`, family: 'dictionary' });
  }
  if (!statistics) return regions;
  const fields = flattenFields(parseFields(statistics.schema)).filter(({ id }) => id >= 0);
  regions.push({ ...table(statistics.pageTablePosition, fields.length), kind: 'statistics', role: 'page table' });
  for (const field of fields) {
    for (const { start, end } of buffersOf(field, metadata.statisticsPage(field.id, statistics) as LegacyPage))
      regions.push({ start, end, kind: 'statistics', role: field.name });
  }
  return regions;
}

function settleStarts(ranges: ByteRange[]): void {
  const ends = new Float64Array(ranges.filter(({ start }) => start !== AFTER_PREVIOUS).map(({ end }) => end)).sort();
  for (const range of ranges.filter(({ start }) => start === AFTER_PREVIOUS))
    range.start = ends[firstIndex(ends.length, (i) => ends[i] > range.end) - 1] ?? 0;
}

export function legacyParts({ file, ownerOf }: StoredFile, reader: LegacyReader): FileParts {
  const { metadata } = reader;
  const columnCount = [...columnIndicesOf(file).values()].reduce((count, index) => Math.max(count, index + 1), 0);
  const regions = tailRegions(reader, columnCount);
  const columns = Array.from({ length: columnCount }, (_, column) => {
    const { field, isOwn } = ownerOf(column);
    return Array.from({ length: isOwn ? metadata.batchCount : 0 }, (_, batch) => {
      const page = metadata.page(column, batch);
      const buffers = buffersOf(field, page);
      const priority = metadata.batchStarts[batch];
      const rows = buffers.length > 0 ? page.length - Number(field.type.kind === 'list') : 0;
      return {
        field,
        buffers,
        priority,
        rows: legacyBits(field) > 0 ? Math.max(0, rows) : metadata.batchStarts[batch + 1] - priority,
      };
    });
  });
  settleStarts([...regions, ...columns.flat().flatMap(({ buffers }) => buffers)]);
  const describe = ({ field, ...page }: (typeof columns)[number][number]) => {
    const bytes = totalSize(page.buffers);
    const encoding = nodeOf(field, bytes);
    const plainBytes = bytes - (isVariableWidth(field) && bytes > 0 ? (page.rows + 1) * 4 : 0);
    return { ...page, encoding, family: encoding.family, valueCount: page.rows, plainBytes };
  };
  return { regions, columns: columns.map((pages) => ({ pages: pages.map(describe) })) };
}
