// Describes a page of format 2.0 from its metadata.
import type { LanceField } from '../../arrow/field.ts';
import { sumOf } from '../../arrow/sum.ts';
import type { Page } from '../../file/container.ts';
import type { ArrayEncoding, BufferRef } from '../../file/v2-0/array-encoding.ts';
import type { EncodingFamily, EncodingNode, PageBuffer, PageEncoding } from './description.ts';
import { encodingNode, leadingFamily, type NodeKind } from './encoding-notes.ts';
import { sizeOf, totalSize } from './regions.ts';
import { plainBitsOf } from './structural-page.ts';

/** What a part of the tree holds, and the family that its buffers count towards if not its own. */
interface Place {
  role?: string;
  holds: string;
  family?: EncodingFamily;
}

function nodeOf(encoding: ArrayEncoding, place: Place, buffers: PageBuffer[]): EncodingNode {
  const inner = (part: ArrayEncoding, role?: string, family?: EncodingFamily) => {
    const holds = role === undefined ? place.holds : place.holds === 'values' ? role : `${role} of the ${place.holds}`;
    return nodeOf(part, { role, holds, family: place.family ?? family }, buffers);
  };
  const branch = (kind: NodeKind, parameters: EncodingNode['parameters'], ...children: EncodingNode[]) => {
    const bytes = sumOf(children, (child) => child.bytes ?? 0);
    return encodingNode(kind, { role: place.role, parameters, children, bytes });
  };
  const leaf = (kind: NodeKind, parameters: EncodingNode['parameters'], ref: BufferRef) => {
    const buffer = ref.place === 'page' ? buffers[ref.index] : undefined;
    const node = encodingNode(kind, { role: place.role, parameters, bytes: buffer && sizeOf(buffer) });
    const isCompressed = kind === 'lz4' || kind === 'zstd';
    if (buffer)
      Object.assign(buffer, { role: place.holds, family: isCompressed ? kind : (place.family ?? node.family) });
    return node;
  };
  switch (encoding.kind) {
    case 'flat':
      return leaf(encoding.codec ?? 'flat', { bits: encoding.bits }, encoding.buffer);
    case 'bitpacked':
    case 'fastLanes':
      return leaf('outOfLineBitpacking', { bits: encoding.bits, 'packed bits': encoding.packedBits }, encoding.buffer);
    case 'allNull':
      return branch('nullable', { nulls: 'all' });
    case 'nullable':
      if (!encoding.validity) return branch('nullable', { nulls: 'none' }, inner(encoding.values));
      return branch(
        'nullable',
        { nulls: 'some' },
        inner(encoding.validity, 'validity', 'levels'),
        inner(encoding.values),
      );
    case 'fixedSizeList':
      return branch('fixedSizeList', { items: encoding.size }, inner(encoding.items));
    case 'list': {
      const parameters = { items: encoding.itemCount, 'null adjustment': encoding.nullAdjustment };
      return branch('list', parameters, inner(encoding.offsets, 'offsets', 'levels'));
    }
    case 'struct':
      return branch('struct', {});
    case 'binary': {
      const parts = [inner(encoding.offsets, 'offsets', 'variable'), inner(encoding.bytes, 'bytes', 'variable')];
      return branch('binary', { 'null adjustment': encoding.nullAdjustment }, ...parts);
    }
    case 'fixedSizeBinary':
      return branch('fixedSizeBinary', { bytes: encoding.width }, inner(encoding.bytes));
    case 'dictionary': {
      const parts = [inner(encoding.keys, 'keys', 'dictionary'), inner(encoding.items, 'items', 'dictionary')];
      return branch('dictionary', { items: encoding.itemCount }, ...parts);
    }
    case 'fsst':
      return branch('fsst', { symbols: encoding.symbolTable[0] ?? 0 }, inner(encoding.values, undefined, 'fsst'));
    case 'packedStruct':
      return leaf('packedStruct', { members: encoding.members.length }, encoding.buffer);
  }
}

export function describeV20Page(page: Page, stored: ArrayEncoding, field: LanceField): PageEncoding {
  const buffers = page.buffers.map((range): PageBuffer => ({ ...range, role: 'spare buffer', family: 'metadata' }));
  const encoding = nodeOf(stored, { holds: 'values' }, buffers);
  const family = buffers.find(({ family }) => family === 'lz4' || family === 'zstd')?.family ?? leadingFamily(encoding);
  const bits = stored.kind === 'struct' ? 0 : stored.kind === 'list' ? 32 : plainBitsOf(field);
  // Arrow's offsets take half of what these do.
  const plainStrings = family === 'variable' ? totalSize(buffers) - page.rows * 4 : undefined;
  const plainBytes = bits === undefined ? plainStrings : Math.ceil((bits * page.rows) / 8);
  return { encoding, family, buffers, valueCount: page.rows, plainBytes };
}
