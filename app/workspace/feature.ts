import type { Feature } from '../shell/features.ts';

export default {
  slots: {
    startExtras: [{ load: () => import('./start-panel.tsx') }],
    headerActions: [
      {
        when: ({ dataset }, params) => dataset !== undefined && params.get('embed') !== '1',
        load: () => import('./header-button.tsx'),
      },
    ],
  },
  questions: { copySource: () => import('./source-question.tsx') },
} satisfies Feature;
