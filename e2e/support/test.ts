import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type APIRequestContext, type Page } from '@playwright/test';
import type { Account } from '@/lib/db/types';
import { basicAuthorization } from '@/testing/serve';
import { accountOf, type Role } from './demo';

export { expect };

interface Fixtures {
  /** Any other error or warning in the browser's console fails the test. */
  allowConsole: (pattern: RegExp) => void;
  /** An HTTP client with Basic authentication; routes begin with /api/v1. */
  api: (who: Role | Account) => Promise<APIRequestContext>;
}

export const test = base.extend<Fixtures>({
  allowConsole: [
    async ({ context }, provide) => {
      const messages: string[] = [];
      // The first is Chromium's remark on a font or script that a page had no time to use.
      const allowed = [/was preloaded using link preload but not used/];
      context.on('weberror', (error) => messages.push(String(error.error().stack)));
      context.on('console', (message) => {
        if (['error', 'warning'].includes(message.type()))
          messages.push(`${message.text()} (${message.location().url})`);
      });
      await provide((pattern) => allowed.push(pattern));
      const unexpected = messages.filter((message) => !allowed.some((pattern) => pattern.test(message)));
      expect(unexpected, "the browser's console").toEqual([]);
    },
    { auto: true },
  ],

  async api({ playwright, baseURL }, provide) {
    const clients: APIRequestContext[] = [];
    await provide(async (who) => {
      const extraHTTPHeaders = { authorization: basicAuthorization(accountOf(who)) };
      clients.push(await playwright.request.newContext({ baseURL, extraHTTPHeaders }));
      return clients.at(-1)!;
    });
    await Promise.all(clients.map((client) => client.dispose()));
  },
});

/** Signs the page's browser in without the form. `origin` is for a server other than the demo. */
export async function signIn(
  page: Page,
  who: Role | Account,
  origin = test.info().project.use.baseURL!,
): Promise<void> {
  const response = await page.request.post(`${origin}/api/v1/session`, {
    data: accountOf(who),
    headers: { origin },
  });
  expect(response.ok(), await response.text()).toBe(true);
}

export async function expectAccessible(page: Page): Promise<void> {
  // Half-way through a fade, any text lacks contrast, and a toast may begin to fade during the check.
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.waitForFunction(() =>
    document
      .getAnimations()
      .every(
        ({ playState, effect }) => playState !== 'running' || effect?.getTiming().iterations === Infinity,
      ),
  );
  // Otherwise axe opens a tab for each check, which only frames from other origins need.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .withTags(['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'])
    .analyze();
  await page.emulateMedia({ reducedMotion: null });
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html.slice(0, 200)}\n${node.failureSummary}`),
  );
  expect(found, 'accessibility violations').toEqual([]);
}
