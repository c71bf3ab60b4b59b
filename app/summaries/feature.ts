import type { Feature } from '../shell/features.ts';

export default {
  slots: {
    columnHeader: [
      {
        when: ({ dataset }, params) => dataset.rowCount > 0 && params.get('summaries') !== '0',
        load: () => import('./header-summary.tsx'),
      },
    ],
    columnMenu: [{ order: -10, when: ({ dataset }) => dataset.rowCount > 0, load: () => import('./summary-item.tsx') }],
    gridToolbar: [
      { order: 200, when: (_, params) => params.has('summary'), load: () => import('./summary-dialog.tsx') },
    ],
  },
} satisfies Feature;
