// The reverse of structural/layout.ts.
import * as proto from '../../../../proto/generated/structural.js';
import type { Encoding } from '../../../encodings/encoding.ts';
import { toEncodingMessage } from '../../../encodings/encoding-message.ts';
import { LAYER_KINDS } from '../../structural/layers.ts';
import type { PageLayout } from '../../structural/layout.ts';
import type { EncodedPage } from '../encode-job.ts';

export interface StructuralPage {
  layout: PageLayout;
  buffers: Uint8Array[];
}

const optional = (encoding?: Encoding) => encoding && toEncodingMessage(encoding);

function toLayoutMessage(layout: PageLayout): proto.PageLayout.$Properties {
  const layers = layout.layers.map(
    ({ isList, hasNulls, hasEmpties }) =>
      1 + LAYER_KINDS.findIndex((k) => k.isList === isList && k.hasNulls === hasNulls && k.hasEmpties === hasEmpties),
  );
  switch (layout.kind) {
    case 'miniBlock':
      return {
        miniBlock: {
          layers,
          repCompression: optional(layout.rep),
          defCompression: optional(layout.def),
          valueCompression: toEncodingMessage(layout.values),
          dictionary: optional(layout.dictionary?.encoding),
          numDictionaryItems: layout.dictionary?.length,
          numBuffers: layout.buffersPerChunk,
          repetitionIndexDepth: layout.repetitionIndexDepth,
          numItems: layout.valueCount,
          hasLargeChunk: layout.hasLargeChunks,
        },
      };
    case 'fullZip':
      return {
        fullZip: {
          layers,
          bitsRep: layout.repBits,
          bitsDef: layout.defBits,
          [layout.hasLengths ? 'bitsPerOffset' : 'bitsPerValue']: layout.bits,
          numItems: layout.levelCount,
          numVisibleItems: layout.valueCount,
          valueCompression: toEncodingMessage(layout.values),
        },
      };
    case 'constant':
      return {
        constant: {
          layers,
          inlineValue: layout.inlineValue,
          repCompression: optional(layout.rep),
          defCompression: optional(layout.def),
          numRepValues: layout.repCount,
          numDefValues: layout.defCount,
        },
      };
    case 'blob':
      return { blob: { layers, innerLayout: toLayoutMessage(layout.inner) } };
  }
}

export function describeLayout(layout: PageLayout): EncodedPage['encoding'] {
  return { typeUrl: '/lance.encodings21.PageLayout', value: proto.PageLayout.encode(toLayoutMessage(layout)).finish() };
}
