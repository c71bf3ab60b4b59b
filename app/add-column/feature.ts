import type { Feature } from '../shell/features.ts';

export default {
  slots: { changeSections: [{ order: 10, load: () => import('./add-column-panel.tsx') }] },
} satisfies Feature;
