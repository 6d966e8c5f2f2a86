import { accountOf } from './support/demo';
import { expect, expectAccessible, signIn, test } from './support/test';

test('a link leads through sign-in to its page, and sign-out ends it for good', async ({
  page,
  context,
  playwright,
  baseURL,
}) => {
  const { user, password } = accountOf('viewer');
  const link = '/tables/colony/Subject?where=sex+%3D+%27F%27';
  await page.goto(link);
  await expectAccessible(page);
  await page.getByLabel('User name').fill(user);
  await page.getByLabel('Password').fill('wrong');
  await page.keyboard.press('Enter');
  await expect(page.getByText('did not accept this user name and password')).toBeVisible();
  await expect(page.getByLabel('User name')).toHaveValue(user);

  await page.getByLabel('Password').fill(password);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { name: 'colony.Subject' })).toBeVisible();
  expect(new URL(page.url()).searchParams.get('where')).toBe("sex = 'F'");
  const state = await context.storageState();
  expect(state.cookies).toMatchObject([{ httpOnly: true, sameSite: 'Lax' }]);
  // The demo's sign-in page lists its passwords, so the page is loaded anew.
  await page.reload();
  expect(JSON.stringify(state) + (await page.content())).not.toContain(password);

  await page.getByRole('button', { name: `Account: ${user}` }).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await expect(page.getByRole('heading', { name: 'Sign in' })).toBeVisible();
  const oldCookie = await playwright.request.newContext({ baseURL, storageState: state });
  expect((await oldCookie.get('/api/v1/catalog')).status()).toBe(401);
});

test('a sign-in that ends is asked for again over the form, which keeps what was typed', async ({
  page,
  context,
  allowConsole,
}) => {
  allowConsole(/status of 401/);
  await page.clock.install();
  await signIn(page, 'curator');
  await page.goto('/tables/colony/Cage/enter');
  const field = page.getByRole('main').getByRole('textbox').first();
  await field.fill('77');
  await context.clearCookies();
  // Coming back to the tab asks the server for whatever has grown stale.
  await page.clock.fastForward('01:00');
  await page.evaluate(() => window.dispatchEvent(new Event('visibilitychange')));

  const dialog = page.getByRole('dialog', { name: 'Sign in again' });
  await dialog.getByLabel('Password').fill(accountOf('curator').password);
  await dialog.getByRole('button', { name: 'Sign in' }).click();
  await expect(dialog).toBeHidden();
  await expect(field).toHaveValue('77');
  expect((await page.request.get('/api/v1/session')).ok()).toBe(true);
});

test('the theme follows the system until one is chosen, and then stays', async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.goto('/sign-in');
  await page.getByRole('button', { name: /^viewer/ }).click();
  await expect(page.locator('html')).toHaveClass(/dark/);
  await page.getByRole('button', { name: 'Account: viewer' }).click();
  await page.getByRole('menuitemradio', { name: 'Light' }).click();
  await page.reload();
  await expect(page.locator('html')).toHaveClass(/light/);
});

test('on a phone the sidebar is a drawer that closes on the way to a table', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await signIn(page, 'viewer');
  await page.goto('/history');
  const schemas = page.getByRole('navigation', { name: 'Schemas' });
  await expect(page.getByText('Any action')).toBeAttached();
  await expect(schemas).toBeHidden();
  await page.getByRole('button', { name: 'Menu' }).click();
  await schemas.getByRole('link', { name: 'Cage' }).click();
  await expect(page.getByRole('heading', { name: 'colony.Cage' })).toBeVisible();
  await expect(schemas).toBeHidden();
});
