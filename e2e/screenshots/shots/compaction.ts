import { button, csvFile, pick } from '../../support/workspace.ts';

const url = 'sample.lance';

export default {
  compaction: { params: { url, view: 'compaction', target: 100 }, height: 990 },
  'add-column': {
    params: { url, view: 'change', theme: 'dark' },
    height: 680,
    async act(page) {
      await button(page, 'Work on a copy').click();
      await pick(page, 'Choose a file', csvFile('ranks.csv', `rank\n${[...Array(1700).keys()].join('\n')}`));
      await page.getByLabel('First row').fill('200');
      await button(page, 'Add the column').click();
      await button(page, 'See the column').waitFor();
    },
  },
};
