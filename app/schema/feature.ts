import type { Feature } from '../shell/features.ts';

export default {
  views: [{ id: 'schema', label: 'Schema', order: 20, load: () => import('./schema-view.tsx') }],
} satisfies Feature;
