import type { LaunchOptions } from '@playwright/test';
import { findProgram } from '@/lib/servers/process';

/** The system's Chromium, or Playwright's own where there is none. */
export const chromiumOptions = (): LaunchOptions => ({
  executablePath:
    process.env.PIPEDECK_CHROMIUM ??
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => findProgram(name)).find(Boolean),
  args: ['--disable-gpu', '--disable-quic'],
});
