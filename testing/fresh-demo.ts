import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pythonEnvironment } from '@/lib/servers/python-environment';
import { DEMO_ADDRESS, startCommand } from './command';

export type FreshDemo = Awaited<ReturnType<typeof startFreshDemo>>;

/** A newly declared demo on the production build, in a folder that goes when it stops. */
export async function startFreshDemo() {
  const folder = mkdtempSync(path.join(tmpdir(), 'pipedeck-demo-'));
  chmodSync(folder, 0o711);
  const demo = startCommand(['demo', '--state-dir', folder, '--python', await pythonEnvironment('modern')]);
  return {
    folder,
    url: (await demo.waitFor(DEMO_ADDRESS))[1]!,
    async stop() {
      await demo.interrupt();
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}
