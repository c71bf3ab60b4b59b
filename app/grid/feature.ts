import type { Feature } from '../shell/features.ts';

export default {
  views: [{ id: 'rows', label: 'Rows', order: 10, load: () => import('./rows-view.tsx') }],
} satisfies Feature;
