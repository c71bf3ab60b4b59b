import type { Feature } from './features.ts';

export default {
  questions: { confirm: () => import('./confirm-question.tsx') },
} satisfies Feature;
