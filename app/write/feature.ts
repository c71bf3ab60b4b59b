import type { Feature, ViewProps } from '../shell/features.ts';

declare module '../shell/features.ts' {
  interface SlotProps {
    /** Further `Panel`s in the Change view. They are shown only for a dataset that can be written. */
    changeSections: ViewProps;
  }
}

export default {
  views: [{ id: 'change', label: 'Change', order: 70, load: () => import('./change-view.tsx') }],
  slots: {
    importFiles: [{ load: () => import('./import/import-dialog.tsx') }],
    gridToolbar: [
      {
        order: 100,
        when: ({ dataset }) => dataset.source.kind === 'workspace',
        load: () => import('./delete-selected.tsx'),
      },
    ],
  },
} satisfies Feature;
