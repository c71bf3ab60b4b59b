// An old-style blob page holds a position and a size for each row.
// A row without bytes keeps its levels in its position instead: | u16 repetition | u16 definition |.
import { type ArrayData, buffered } from '../../arrow/array-data.ts';
import { viewAs } from '../../arrow/bytes.ts';
import { corrupt, unsupported } from '../../errors.ts';
import { countDefinitionLevels, countLists } from './layers.ts';
import type { BlobLayout } from './layout.ts';
import type { PageValues } from './page-values.ts';

export function decodeBlobPage({ layers }: BlobLayout, descriptors: ArrayData): PageValues {
  if (countLists(layers) > 0) throw unsupported('old-style blobs inside lists, which Lance cannot read back either');
  const [positions, sizes] = buffered(descriptors).children.map((child) => viewAs(Uint32Array, buffered(child).values));
  const maxLevel = countDefinitionLevels(layers);
  const def = new Uint16Array(descriptors.length);
  for (let row = 0; row < def.length; row++) {
    if (sizes[row * 2] === 0 && sizes[row * 2 + 1] === 0) def[row] = positions[row * 2] >>> 16;
    if (def[row] > maxLevel) throw corrupt('a blob has an unknown definition level');
  }
  return { layers, levels: { def }, values: descriptors };
}
