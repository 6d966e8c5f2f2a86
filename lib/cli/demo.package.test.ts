import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { whyNotListen } from '@/lib/servers/process';
import { pythonEnvironment } from '@/lib/servers/python-environment';
import { readServer, stopServer } from '@/lib/servers/server';
import { DEMO_ADDRESS, processesNaming, startCommand } from '@/testing/command';
import { demoApi } from '@/testing/demo-api';

// One demo's life, in order: each test goes on from the one before.
describe('pipedeck demo', () => {
  const cwd = mkdtempSync(path.join(tmpdir(), 'pipedeck-demo-'));
  const folder = path.join(cwd, '.pipedeck', 'demo');
  const started = [];
  let python: string;

  // Stands for the person's own database, which both their environment and their folder name.
  let visits = 0;
  const ownDatabase = createServer((socket) => socket.destroy(void visits++));

  function start(...args: string[]) {
    const address = `127.0.0.1:${ownDatabase.address().port}`;
    writeFileSync(path.join(cwd, 'datajoint.json'), JSON.stringify({ database: { host: address } }));
    started.push(
      startCommand(['demo', '--python', python, ...args], { cwd, env: { DJ_HOST: address, DJ_USER: 'me' } }),
    );
    return started.at(-1);
  }
  const addressOf = async (demo) => (await demo.waitFor(DEMO_ADDRESS))[1];
  const entered = async (url) =>
    (await demoApi(url, 'viewer', '/tables/behavior/Session/count?where=session_id>=100')).count;

  beforeAll(async () => {
    chmodSync(cwd, 0o711);
    python = await pythonEnvironment('modern');
    await once(ownDatabase.listen(0, '127.0.0.1'), 'listening');
  });
  afterAll(async () => {
    await Promise.all(started.map((demo) => demo.interrupt()));
    const left = readServer(path.join(folder, 'database'));
    if (left) await stopServer(left);
    ownDatabase.close();
    rmSync(cwd, { recursive: true });
  });

  test('leaves nothing running when it is interrupted while it sets up', async () => {
    const demo = start();
    await demo.waitFor(/Entering/);
    expect(await demo.interrupt()).toBe(0);
    expect(processesNaming(cwd)).toEqual([]);
  });

  test('then sets up afresh, prints its accounts, and on Ctrl-C stops everything, a run included', async () => {
    const demo = start();
    const url = await addressOf(demo);
    for (const user of ['viewer', 'curator', 'operator', 'admin'])
      expect(demo.output()).toMatch(new RegExp(`${user} +${user}-demo`));
    const rows = Array.from({ length: 200 }, (_, index) => ({
      subject_id: 'M001',
      session_id: 100 + index,
      task: 'full',
    }));
    await demoApi(url, 'curator', '/tables/behavior/Session/rows', { rows });

    const second = start();
    expect(await second.exited).toBe(1);
    expect(second.output()).toContain('already running');
    const samePort = start('--state-dir', 'other', '--port', new URL(url).port);
    expect(await samePort.exited).toBe(1);
    expect(samePort.output()).toContain('is in use');
    expect(existsSync(path.join(cwd, 'other'))).toBe(false);

    await demoApi(url, 'operator', '/runs', { table: 'behavior.Pupil' });
    await vi.waitFor(() => expect(processesNaming(cwd).join()).toContain('pipedeck_worker.py'), 60_000);
    expect(await demo.interrupt()).toBe(0);
    expect(processesNaming(cwd)).toEqual([]);
    expect(await whyNotListen(Number(new URL(url).port))).toBeNull();
  }, 300_000);

  test('keeps what was entered, also when it was killed', async () => {
    const killed = start();
    const url = await addressOf(killed);
    expect(killed.output()).not.toContain('Declaring');
    expect(await entered(url)).toBe(200);
    expect((await demoApi(url, 'operator', '/runs')).runs).toMatchObject([{ status: 'cancelled' }]);
    process.kill(killed.pid, 'SIGKILL');
    await vi.waitFor(async () => expect(await whyNotListen(Number(new URL(url).port))).toBeNull(), 30_000);

    const demo = start();
    expect(await entered(await addressOf(demo))).toBe(200);
    await demo.interrupt();
    expect(processesNaming(cwd)).toEqual([]);
  });

  test('does not open its data with another kind of server', async () => {
    const demo = start('--postgres');
    expect(await demo.exited).toBe(1);
    expect(demo.output()).toContain('cannot be opened with PostgreSQL');
  });

  test("never touched the person's own database", () => {
    expect(started.length).toBeGreaterThan(0);
    expect(visits).toBe(0);
  });
});
