import type { Feature } from '../shell/features.ts';

export default {
  views: [{ id: 'history', label: 'History', order: 50, load: () => import('./history-view.tsx') }],
} satisfies Feature;
