import type { Feature } from '../shell/features.ts';

const hasQuery = (_: unknown, params: URLSearchParams) =>
  Boolean(params.get('filter')?.trim()) || ['search', 'sort', 'similar'].some((name) => params.get(name));

export default {
  slots: {
    gridToolbar: [{ order: -100, load: () => import('./find-bar.tsx') }],
    gridRows: [{ when: hasQuery, load: () => import('./found-rows.tsx') }],
    columnMenu: [{ order: -20, load: () => import('./column-items.tsx') }],
    cellMenu: [{ order: -20, load: () => import('./cell-items.tsx') }],
    readsSections: [{ when: hasQuery, load: () => import('./skipped-panel.tsx') }],
  },
} satisfies Feature;
