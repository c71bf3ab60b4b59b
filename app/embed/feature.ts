import type { Feature } from '../shell/features.ts';

export default {
  slots: {
    headerActions: [
      {
        order: -1,
        when: ({ dataset }, params) => dataset !== undefined && params.get('embed') !== '1',
        load: () => import('./share-button.tsx'),
      },
    ],
    overlay: [{ when: () => window.parent !== window, load: () => import('./download-notice.tsx') }],
  },
} satisfies Feature;
