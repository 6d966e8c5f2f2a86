import type { Locator, Page } from '@playwright/test';
import { expect } from './test';

/** The server draws the rows, so seeing them does not mean that they answer to clicks yet. */
export async function hydrated(locator: Locator) {
  await expect
    .poll(() =>
      locator.evaluate((element) => Object.keys(element).some((key) => key.startsWith('__reactProps'))),
    )
    .toBe(true);
}

export async function openTable(page: Page, path: string, parameters: Record<string, string> = {}) {
  await page.goto(`/tables/${path}?${new URLSearchParams(parameters)}`);
  await hydrated(page.getByRole('search', { name: /^Restrict/ }));
}

export const gridRows = (page: Page): Locator =>
  page.getByRole('grid').getByRole('rowgroup').last().getByRole('row');

export const gridCell = (page: Page, row: number, column: number): Locator =>
  page.locator(`[role=gridcell][data-row="${row}"][data-column="${column}"]`);

export const rowCount = (page: Page): Locator => page.getByRole('status', { name: 'Number of rows' });

export async function expectColumn(page: Page, column: number, texts: (string | RegExp)[]) {
  await expect(page.locator(`[role=grid]:not([aria-busy=true]) [data-column="${column}"]`)).toHaveText(texts);
}

export const parameter = (page: Page, name: string) => new URL(page.url()).searchParams.get(name);

export async function expectParameter(page: Page, name: string, value: string | null) {
  await expect.poll(() => parameter(page, name)).toBe(value);
}

/** Types into the list that has just opened, and takes its first entry. */
export async function pick(page: Page, search: string) {
  await page.getByRole('combobox', { name: /^(Find|Add) / }).fill(search);
  await page.keyboard.press('Enter');
}

export async function beginCondition(page: Page, search: string): Promise<Locator> {
  await page.getByRole('button', { name: 'Restrict', exact: true }).click();
  await pick(page, search);
  return page.getByRole('dialog', { name: 'Restriction builder' });
}

export async function applyCondition(page: Page) {
  const builder = page.getByRole('dialog', { name: 'Restriction builder' });
  await builder.getByRole('button', { name: 'Apply' }).click();
  await expect(builder).toBeHidden();
}

export async function cellMenu(page: Page, row: number, column: number, item: string | RegExp) {
  await gridCell(page, row, column).click({ button: 'right', position: { x: 4, y: 4 } });
  await page.getByRole('menuitem', { name: item }).click();
}
