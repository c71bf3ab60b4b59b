import type { LanceField } from '../../engine/arrow/field.ts';
import { createStore } from '../state/store.ts';

/** The column for which a vector is being pasted. */
export const vectorDialogFor = createStore<LanceField | undefined>(undefined);

export const SIMILAR_ICON = {
  path: 'M2.5 6.2c2-3 3.6-.9 5.5-.2s3.5 1.3 5.5-1.7M2.5 11.7c2-3 3.6-.9 5.5-.2s3.5 1.3 5.5-1.7',
};

export function isVectorColumn({ type, children: [item], logicalType }: LanceField): boolean {
  if (type.kind !== 'fixedList') return false;
  const isBytes = item.type.kind === 'int' && item.type.bits === 8;
  return item.type.kind === 'float' || isBytes || logicalType.includes('bfloat16');
}
