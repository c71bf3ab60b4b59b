import type { Feature, ViewProps } from '../shell/features.ts';

declare module '../shell/features.ts' {
  interface SlotProps {
    /** Further `Panel`s in the Change view. They are shown only for a dataset that can be written. */
    changeSections: ViewProps;
  }
}

/** A folder without any of these is more likely a damaged dataset, and is better explained as one. */
const TABLE_FILE = /\.(csv|tsv|tab|txt|(nd)?jsonl?|parquet|pq|arrows?|feather|ipc)(\.gz)?$/i;

export default {
  views: [{ id: 'change', label: 'Change', order: 70, load: () => import('./change-view.tsx') }],
  slots: {
    importFiles: [
      {
        when: ({ files }) => files.length === 1 || files.some(({ name }) => TABLE_FILE.test(name)),
        load: () => import('./import/import-dialog.tsx'),
      },
    ],
    gridToolbar: [
      {
        order: 100,
        when: ({ dataset }) => dataset.source.kind === 'workspace',
        load: () => import('./delete-selected.tsx'),
      },
    ],
  },
} satisfies Feature;
