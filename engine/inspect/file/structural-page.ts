// Describes a page of format 2.1 or 2.2 from its metadata.
import { fixedBitsOf, type LanceField } from '../../arrow/field.ts';
import { sum, sumOf } from '../../arrow/sum.ts';
import type { Encoding } from '../../encodings/encoding.ts';
import { corrupt } from '../../errors.ts';
import type { Page } from '../../file/container.ts';
import { controlWordBytes } from '../../file/structural/full-zip.ts';
import type { Layer } from '../../file/structural/layers.ts';
import type { ConstantLayout, FullZipLayout, MiniBlockLayout, PageLayout } from '../../file/structural/layout.ts';
import type { EncodingFamily, EncodingNode, PageEncoding } from './description.ts';
import { encodingNode, leadingFamily, type NodeParts } from './encoding-notes.ts';
import { sizeOf } from './regions.ts';

function nodeOf(encoding: Encoding, place: Pick<NodeParts, 'role' | 'bytes'>): EncodingNode {
  const children = 'values' in encoding ? [nodeOf(encoding.values, { bytes: place.bytes })] : [];
  const make = (parameters: EncodingNode['parameters']) =>
    encodingNode(encoding.kind === 'general' ? encoding.codec : encoding.kind, { ...place, parameters, children });
  switch (encoding.kind) {
    case 'variable':
      return make({ 'offset bits': encoding.offsetBits });
    case 'constant':
      return make({ value: encoding.value ? `${encoding.value.length} bytes` : 'null' });
    case 'outOfLineBitpacking':
      return make({ bits: encoding.bits, 'packed bits': encoding.packedBits });
    case 'rle':
      return make({ bits: encoding.bits, 'length bits': encoding.lengthBits });
    case 'fsst':
      return make({ symbols: encoding.symbolTable[0] ?? 0, 'table bytes': encoding.symbolTable.length });
    case 'general':
      children[0] = nodeOf(encoding.values, { role: 'once decompressed' });
      return make(encoding.level === undefined ? {} : { level: encoding.level });
    case 'fixedSizeList':
      return make({ items: encoding.size, ...(encoding.hasValidity && { 'null items': 'yes' }) });
    case 'packedStruct':
      return make({ 'member bits': encoding.memberBits.join(', ') });
    case 'variablePackedStruct':
      children.push(...encoding.members.map((member, i) => nodeOf(member.encoding, { role: `member ${i}` })));
      return make({ members: encoding.members.length });
    default:
      return make({ bits: encoding.bits });
  }
}

function layersText(layers: Layer[]): string {
  const names = layers.map(({ isList, hasNulls, hasEmpties }, i) =>
    [hasNulls && 'nullable', hasEmpties && 'emptyable', isList ? 'list' : i === 0 ? 'value' : 'struct']
      .filter(Boolean)
      .join(' '),
  );
  return names.reverse().join(' › ');
}

function levelNodes({ rep, def }: { rep?: Encoding; def?: Encoding }): EncodingNode[] {
  return [rep && nodeOf(rep, { role: 'repetition levels' }), def && nodeOf(def, { role: 'definition levels' })].filter(
    (node) => node !== undefined,
  );
}

interface Described {
  encoding: EncodingNode;
  family: EncodingFamily;
  roles: [role: string, family: EncodingFamily][];
  valueCount: number;
}

function miniBlock(layout: MiniBlockLayout, sizes: number[]): Described {
  const { dictionary, valueCount } = layout;
  const levels = levelNodes(layout);
  const bytes = levels.length > 0 ? undefined : sizes[1];
  const values = nodeOf(layout.values, { role: dictionary ? 'keys' : 'values', bytes });
  const family = dictionary ? 'dictionary' : leadingFamily(values);
  const chunks = sizes[0] / (layout.hasLargeChunks ? 4 : 2);
  const roles: Described['roles'] = [
    ['chunk table', 'metadata'],
    ['chunks', family],
  ];
  const children = [
    encodingNode('chunkTable', { bytes: sizes[0], parameters: { 'word bits': layout.hasLargeChunks ? 32 : 16 } }),
    encodingNode('chunks', { bytes: sizes[1], parameters: { chunks }, children: [...levels, values] }),
  ];
  if (dictionary) {
    const items = nodeOf(dictionary.encoding, { role: 'items', bytes: sizes[2] });
    roles.push(['dictionary', 'dictionary']);
    children.push(
      encodingNode('dictionary', { bytes: sizes[2], parameters: { items: dictionary.length }, children: [items] }),
    );
  }
  if (layout.repetitionIndexDepth > 0) {
    roles.push(['repetition index', 'levels']);
    children.push(
      encodingNode('repetitionIndex', { bytes: sizes.at(-1), parameters: { depth: layout.repetitionIndexDepth } }),
    );
  }
  const parameters = { values: valueCount, layers: layersText(layout.layers) };
  return { encoding: encodingNode('miniBlock', { parameters, children }), family, roles, valueCount };
}

function fullZip(layout: FullZipLayout, sizes: number[]): Described {
  const { repBits, defBits, valueCount } = layout;
  const levelBytes = controlWordBytes(layout) * layout.levelCount;
  const values = nodeOf(layout.values, { role: 'values', bytes: sizes[0] - levelBytes });
  const levelBits = { 'repetition bits': repBits, 'definition bits': defBits };
  const children = [
    ...(levelBytes > 0 ? [encodingNode('controlWords', { bytes: levelBytes, parameters: levelBits })] : []),
    values,
    ...(sizes.length > 1 ? [encodingNode('rowIndex', { bytes: sizes[1] })] : []),
  ];
  const parameters = {
    values: valueCount,
    [layout.hasLengths ? 'length bits' : 'value bits']: layout.bits,
    layers: layersText(layout.layers),
  };
  const family = leadingFamily(values);
  const roles: Described['roles'] = [
    ['values', family],
    ['row index', 'metadata'],
  ];
  return { encoding: encodingNode('fullZip', { parameters, children }), family, roles, valueCount };
}

function constant(layout: ConstantLayout, sizes: number[], rows: number): Described {
  const hasValueBuffer = sizes.length % 2 === 1;
  const [repBytes, defBytes] = sizes.slice(Number(hasValueBuffer));
  const levels = (role: string, bytes: number, encoding: Encoding = { kind: 'flat', bits: 16 }) =>
    bytes > 0 ? [nodeOf(encoding, { role, bytes })] : [];
  const children = [
    ...levels('repetition levels', repBytes, layout.rep),
    ...levels('definition levels', defBytes, layout.def),
  ];
  const place = hasValueBuffer ? 'in a buffer' : layout.inlineValue && 'in the metadata';
  const parameters = { ...(place && { value: place }), layers: layersText(layout.layers) };
  const roles: Described['roles'] = [
    ['value', 'constant'],
    ['repetition levels', 'levels'],
    ['definition levels', 'levels'],
  ];
  return {
    encoding: encodingNode(place ? 'constantPage' : 'allNull', { parameters, children }),
    family: 'constant',
    roles: roles.slice(Number(!hasValueBuffer)),
    valueCount: layout.repCount || rows,
  };
}

function describeLayout(layout: PageLayout, sizes: number[], rows: number): Described {
  if (layout.kind === 'constant') return constant(layout, sizes, rows);
  if (layout.kind === 'blob') {
    const inner = describeLayout(layout.inner, sizes, rows);
    const children = [{ ...inner.encoding, role: 'positions and sizes', bytes: sum(sizes) }];
    return { ...inner, family: 'variable', encoding: encodingNode('blob', { children }) };
  }
  if (sizes.length < (layout.kind === 'miniBlock' ? 2 : 1)) throw corrupt('a page lacks a buffer');
  return layout.kind === 'miniBlock' ? miniBlock(layout, sizes) : fullZip(layout, sizes);
}

/** The bits of one value in Arrow, for packed structs too. */
export function plainBitsOf(field: LanceField): number | undefined {
  if (field.type.kind === 'null') return 0;
  if (field.type.kind !== 'struct') return fixedBitsOf(field);
  const members = field.children.map(plainBitsOf);
  return members.reduce((sum, bits) => (sum === undefined || bits === undefined ? undefined : sum + bits), 0);
}

export function describeStructuralPage(page: Page, layout: PageLayout, leaf: LanceField): PageEncoding {
  const { encoding, family, roles, valueCount } = describeLayout(layout, page.buffers.map(sizeOf), page.rows);
  const buffers = page.buffers.map((range, i) => {
    const [role, bufferFamily] = roles[i] ?? ['spare buffer', 'metadata'];
    return { ...range, role, family: bufferFamily };
  });
  const bytes = sumOf(buffers, sizeOf);
  const bits = plainBitsOf(leaf);
  const isUncompressed = family === 'variable' || family === 'packed-struct';
  const plainBytes = bits === undefined ? (isUncompressed ? bytes : undefined) : Math.ceil((bits * valueCount) / 8);
  return { encoding: { ...encoding, bytes }, family, buffers, valueCount, plainBytes };
}
