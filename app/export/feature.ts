import type { Feature } from '../shell/features.ts';

export default {
  slots: { gridToolbar: [{ order: 150, load: () => import('./export-button.tsx') }] },
} satisfies Feature;
