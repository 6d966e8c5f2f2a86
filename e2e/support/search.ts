import type { Locator, Page } from '@playwright/test';
import { expect } from './test';

export async function search(page: Page, query: string): Promise<Locator> {
  const field = page.getByRole('dialog').getByRole('combobox');
  // The shortcut works once the page has hydrated.
  await expect(async () => {
    if (!(await field.isVisible())) await page.keyboard.press('ControlOrMeta+k');
    await expect(field).toBeVisible({ timeout: 2000 });
  }).toPass();
  await field.fill(query);
  return page.getByRole('dialog').getByRole('option');
}
