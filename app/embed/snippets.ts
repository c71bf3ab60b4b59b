import { DEFAULT_HEIGHT, ELEMENT_FILE, PARAM_ATTRIBUTES, SANDBOX } from './element-facts.ts';

/** Braces and backticks are code to some docs generators. */
const escaped = (text: string) =>
  text.replace(/[&"<>{}`]/g, (mark) => (mark === '&' ? '&amp;' : `&#${mark.charCodeAt(0)};`));
const attributes = (pairs: string[][]) => pairs.map(([name, value]) => `${name}="${escaped(value)}"`).join(' ');

export function iframeSnippet(link: string, title: string): string {
  const pairs = { src: `${link}&embed=1`, title, width: '100%', height: `${DEFAULT_HEIGHT}`, sandbox: SANDBOX };
  return `<iframe ${attributes(Object.entries(pairs))} loading="lazy"></iframe>`;
}

export function elementSnippet(link: string): string {
  const params = new URL(link).searchParams;
  const own = [...params].filter(([name]) => PARAM_ATTRIBUTES.includes(name));
  for (const [name] of own) params.delete(name);
  if (params.size > 0) own.push(['params', params.toString()]);
  const script = `<script ${attributes([['src', new URL(ELEMENT_FILE, link).href]])} defer></script>`;
  return `${script}\n<lancelet-viewer ${attributes(own)}></lancelet-viewer>`;
}
