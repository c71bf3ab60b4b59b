import type { Feature } from '../shell/features.ts';

export default {
  views: [{ id: 'reads', label: 'Reads', order: 40, load: () => import('./reads-view.tsx') }],
} satisfies Feature;
