import type { Feature } from '../shell/features.ts';

export default {
  views: [{ id: 'storage', label: 'Storage', order: 30, load: () => import('./storage-view.tsx') }],
  slots: {
    cellMenu: [{ load: () => import('./where-stored.tsx') }],
    columnMenu: [{ load: () => import('./how-stored.tsx') }],
  },
} satisfies Feature;
