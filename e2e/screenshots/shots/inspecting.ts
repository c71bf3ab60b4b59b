const url = 'sample.lance';
const follow = (page, name) => page.getByRole('link', { name }).first().click();

export default {
  'storage-overview': {
    params: { url, view: 'storage' },
    height: 800,
    act: (page) => page.getByRole('button', { name: 'Measure missing ratios' }).click(),
  },
  'file-map': {
    params: { url: 'fixtures/pages/multi-page-2.2.lance', view: 'storage' },
    height: 790,
    act: (page) => follow(page, /\.lance$/),
  },
  page: {
    params: { url, view: 'storage', column: 'diet' },
    height: 1460,
    act: (page) => follow(page, 'Open its largest page'),
  },
  'cell-bytes': { params: { url, view: 'storage', locate: '300,description' }, height: 1000 },
  reads: { params: { url, view: 'reads', read: '7, 1250-1330' }, height: 1260 },
  history: { params: { url, view: 'history', commit: 9, against: 4, theme: 'dark' }, height: 860 },
};
