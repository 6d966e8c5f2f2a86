import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './testing/chromium';

// A running `npm run dev`, which compiles each page on its first visit. Without it a fresh demo is started.
const givenUrl = process.env.PIPEDECK_E2E_URL;

export default defineConfig({
  testDir: 'e2e',
  globalSetup: './e2e/support/global-setup.ts',
  outputDir: process.env.PIPEDECK_E2E_OUTPUT ?? 'test-results',
  forbidOnly: Boolean(process.env.CI),
  // A test that passes only the second time is listed as flaky.
  retries: givenUrl ? 0 : 1,
  workers: givenUrl ? 1 : 2,
  timeout: givenUrl ? 240_000 : 90_000,
  expect: { timeout: givenUrl ? 45_000 : 15_000 },
  reporter: 'list',
  use: {
    baseURL: givenUrl ?? process.env.PIPEDECK_E2E_STARTED_URL,
    viewport: { width: 1440, height: 900 },
    launchOptions: chromiumOptions(),
    actionTimeout: givenUrl ? 60_000 : 20_000,
    screenshot: 'only-on-failure',
  },
});
