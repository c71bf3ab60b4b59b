import type { LanceField } from '../../engine/arrow/field.ts';
import type { Feature } from '../shell/features.ts';
import { isBlobDescriptor as isBlob } from '../ui/type-label.ts';

const holdsBlobs = (field: LanceField): boolean => isBlob(field) || field.children.some(holdsBlobs);

export default {
  slots: {
    cellValue: [{ when: ({ field }) => isBlob(field), load: () => import('./blob-cell.tsx') }],
    rowValue: [
      { when: ({ field }) => isBlob(field), load: () => import('./blob-value.tsx') },
      { when: ({ field }) => holdsBlobs(field), load: () => import('./nested-blobs.tsx') },
    ],
  },
} satisfies Feature;
