import { expect, test } from 'vitest';
import { elementSnippet, iframeSnippet } from './snippets.ts';

const link = `https://a.test/v/?${new URLSearchParams({ url: 'https://b.test/t', filter: 'a = "<b>{{c}}"', row: 5 })}`;

test('text stays text in a snippet', () => {
  expect(iframeSnippet(link, '"><b>')).toContain('&amp;row=5&amp;embed=1" title="&#34;&#62;&#60;b&#62;"');
  expect(elementSnippet(link).split('\n')).toEqual([
    '<script src="https://a.test/v/lancelet-viewer.js" defer></script>',
    '<lancelet-viewer url="https://b.test/t" filter="a = &#34;&#60;b&#62;&#123;&#123;c&#125;&#125;&#34;" params="row=5"></lancelet-viewer>',
  ]);
});

test('the element can be imported where there is no DOM', async () => {
  expect((await import('./element.ts')).LanceletViewer.observedAttributes).toContain('url');
});
