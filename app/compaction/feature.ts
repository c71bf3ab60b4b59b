import type { Feature } from '../shell/features.ts';

export default {
  views: [{ id: 'compaction', label: 'Compaction', order: 60, load: () => import('./compaction-view.tsx') }],
  slots: { changeSections: [{ order: 20, load: () => import('./cleanup-panel.tsx') }] },
} satisfies Feature;
