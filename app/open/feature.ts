import type { Feature } from '../shell/features.ts';

declare module '../shell/features.ts' {
  interface SlotProps {
    /** Takes dropped or picked files that are not Lance, such as CSV or Parquet. The first that applies is used. */
    importFiles: { files: File[]; onClose(): void };
  }
}

export default {
  slots: {
    startPage: [{ load: () => import('./start-page.tsx') }],
    openFailure: [{ order: 100, load: () => import('./open-failure.tsx') }],
    notices: [{ when: ({ dataset }) => dataset.guessed, load: () => import('./guess-notice.tsx') }],
    overlay: [{ load: () => import('./drop-target.tsx') }],
  },
  questions: { credentials: () => import('./credentials-question.tsx') },
} satisfies Feature;
