import { setParams, urlParams } from './url.ts';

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

export function toggleTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const chosen = urlParams.get().get('theme');
  const shown = chosen === 'dark' || chosen === 'light' ? chosen : system;
  const next = shown === 'dark' ? 'light' : 'dark';
  setParams({ theme: next === system ? undefined : next });
}
