import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pythonEnvironment } from '@/lib/servers/python-environment';
import { DEMO_ADDRESS, startCommand } from '@/testing/command';

/** Starts a fresh demo on the production build. Workers learn of it from the environment. */
export default async function setup() {
  if (process.env.PIPEDECK_E2E_URL) return;
  const folder = mkdtempSync(path.join(tmpdir(), 'pipedeck-e2e-'));
  chmodSync(folder, 0o711);
  const demo = startCommand(['demo', '--state-dir', folder, '--python', await pythonEnvironment('modern')]);
  process.env.PIPEDECK_E2E_STARTED_URL = (await demo.waitFor(DEMO_ADDRESS))[1];
  process.env.PIPEDECK_E2E_DIR = folder;
  return async () => {
    await demo.interrupt();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
}
