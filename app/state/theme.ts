import { urlParams } from './url.ts';

/** Keeps the root element's `data-theme` and `data-embed` in step with the address. */
export function followTheme(): void {
  const apply = () => {
    const root = document.documentElement;
    root.dataset.theme = urlParams.get().get('theme') ?? 'auto';
    root.toggleAttribute('data-embed', urlParams.get().get('embed') === '1');
  };
  urlParams.subscribe(apply);
  apply();
}
