import type { Feature } from '../shell/features.ts';

export default {
  views: [{ id: 'lab', label: 'Lab', order: 35, load: () => import('./lab-view.tsx') }],
  slots: { columnMenu: [{ order: 1, load: () => import('./try-encodings.tsx') }] },
} satisfies Feature;
