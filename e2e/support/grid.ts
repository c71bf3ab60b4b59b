import { expect } from '@playwright/test';

export const gridOf = (page) => page.getByRole('grid');

/** Rows and columns count from 0, as in `?row=`. */
export const cellAt = (page, row, column) =>
  gridOf(page).locator(`[aria-rowindex="${row + 2}"] > [aria-colindex="${column + 2}"]`);

export const headerOf = (page, name) =>
  page.getByRole('columnheader').filter({ has: page.locator('bdi').getByText(name, { exact: true }) });

export const columnCells = (page, column) => gridOf(page).locator(`[role=gridcell][aria-colindex="${column + 2}"]`);

export async function firstRowShown(page) {
  return Number(await page.getByRole('row').nth(1).getAttribute('aria-rowindex')) - 2;
}

export async function goToRow(page, row) {
  await page.getByLabel('Go to row').fill(String(row));
  await page.getByLabel('Go to row').press('Enter');
}

export async function expectCellsLoaded(page) {
  await expect(page.getByRole('gridcell').first()).toBeVisible();
  await expect(page.locator('[aria-busy]')).toHaveCount(0);
}
