import type { Locator, Page } from '@playwright/test';
import { hydrated } from './grid';

export async function search(page: Page, query: string): Promise<Locator> {
  const field = page.getByRole('dialog').getByRole('combobox');
  if (!(await field.isVisible())) {
    const button = page.getByRole('button', { name: /^Search/ });
    await hydrated(button);
    await button.click();
  }
  await field.fill(query);
  return page.getByRole('dialog').getByRole('option');
}
