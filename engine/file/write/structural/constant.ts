// Writes the pages that structural/constant.ts reads.
import { bytesOf, NO_BYTES } from '../../../arrow/bytes.ts';
import { isVariableWidth } from '../../../arrow/field.ts';
import { encodeConstantBuffer } from '../../../encodings/constant.ts';
import { countDefinitionLevels, countLists, LAYER_KINDS } from '../../structural/layers.ts';
import type { ConstantLayout } from '../../structural/layout.ts';
import type { WritableFormat } from '../settings.ts';
import { encodeLevelBlocks } from './level-blocks.ts';
import type { StructuralPage } from './page-message.ts';
import type { Shredded } from './shred.ts';

const MAX_INLINE_BYTES = 32;
const NULLABLE_ITEM = LAYER_KINDS[2];

function plainLevels({ levels: { rep, def } }: Shredded): Uint8Array[] {
  return rep || def ? [rep, def].map((levels) => (levels ? bytesOf(levels) : NO_BYTES)) : [];
}

/** For a page without any value: only nulls, empty lists or structs without members. */
export function writeValuelessPage(page: Shredded, format: WritableFormat): StructuralPage {
  const { layers, levels, entries } = page;
  const layout: ConstantLayout = { kind: 'constant', layers, repCount: 0, defCount: 0 };
  if (layers.length === 1 || !levels.def) return { layout: { ...layout, layers: [NULLABLE_ITEM] }, buffers: [] };
  if (format !== '2.2') return { layout, buffers: plainLevels(page) };
  const [rep] = levels.rep ? encodeLevelBlocks(levels.rep, countLists(layers), [0, entries], format) : [];
  const [def] = encodeLevelBlocks(levels.def, countDefinitionLevels(layers), [0, entries], format);
  return {
    layout: { ...layout, rep: rep?.encoding, def: def.encoding, repCount: rep ? entries : 0, defCount: entries },
    buffers: [rep?.bytes ?? NO_BYTES, def.bytes],
  };
}

/** Lance reads the levels of such a page only uncompressed. */
export function writeConstantPage(page: Shredded, value: Uint8Array): StructuralPage {
  const isInline = !isVariableWidth(page.leaf) && value.length <= MAX_INLINE_BYTES;
  return {
    layout: {
      kind: 'constant',
      layers: page.layers,
      inlineValue: isInline ? value : undefined,
      repCount: 0,
      defCount: 0,
    },
    buffers: [...(isInline ? [] : [encodeConstantBuffer(page.leaf, value)]), ...plainLevels(page)],
  };
}
