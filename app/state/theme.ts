import { urlParams } from './url.ts';

/** Keeps the root element's `data-theme`, `data-embed` and `data-only` in step with the address. */
export function followTheme(): void {
  const apply = () => {
    const root = document.documentElement;
    root.dataset.theme = urlParams.get().get('theme') ?? 'auto';
    root.toggleAttribute('data-embed', urlParams.get().get('embed') === '1');
    root.dataset.only = urlParams.get().get('only') ?? '';
  };
  urlParams.subscribe(apply);
  apply();
}
