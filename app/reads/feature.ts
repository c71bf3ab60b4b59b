import type { Feature, ViewProps } from '../shell/features.ts';

declare module '../shell/features.ts' {
  interface SlotProps {
    /** Further panels of the reads view. */
    readsSections: ViewProps;
  }
}

export default {
  views: [{ id: 'reads', label: 'Reads', order: 40, load: () => import('./reads-view.tsx') }],
} satisfies Feature;
