import { expect } from '@playwright/test';
import { openDataset } from '../../engine/dataset.ts';
import { scanTable } from './check-reads.ts';
import { headerOf } from './grid.ts';
import { repositoryPath } from './test.ts';

export const filterBox = (page) => page.getByRole('combobox', { name: 'Filter' });
export const paramOf = (page, name) => new URL(page.url()).searchParams.get(name);
export const expectCount = (page, text) => expect(page.locator('.find-count')).toHaveText(text);

export async function applyFilter(page, text) {
  await filterBox(page).fill(text);
  await filterBox(page).press('Enter');
}

export async function chooseInColumnMenu(page, column, item) {
  await headerOf(page, column).locator('bdi').first().click();
  await page.getByRole('menuitem', { name: item }).click();
}

/** The sample as plain objects, from which a test works out what a query must give. */
export async function sampleRows() {
  return (await scanTable(await openDataset(repositoryPath('public/sample.lance'))))
    .toArray()
    .map((row) => row.toJSON());
}
