import { setTimeout as sleep } from 'node:timers/promises';
import type { DemoAccount } from '@/lib/config/config';
import { isActive, type RunPage } from '@/lib/jobs/runs/types';
import { basicAuthorization } from './basic-authorization';

const PATIENCE_MS = 20_000;

/** Runs are made to outlive the web server, but the demo's must not outlive the demo. */
export async function cancelRuns(url: string, accounts: DemoAccount[]): Promise<void> {
  const admin = accounts.find(({ user }) => user === 'admin')!;
  const options = {
    headers: { authorization: basicAuthorization(admin) },
    signal: AbortSignal.timeout(PATIENCE_MS),
  };
  try {
    for (;;) {
      const { runs } = (await (await fetch(`${url}/api/v1/runs`, options)).json()) as RunPage;
      const active = runs.filter(({ status }) => isActive(status));
      if (active.length === 0) return;
      await Promise.all(
        active.map(({ id }) => fetch(`${url}/api/v1/runs/${id}/cancel`, { ...options, method: 'POST' })),
      );
      await sleep(200);
    }
  } catch {
    // The web server is gone. Workers then end when the database does.
  }
}
