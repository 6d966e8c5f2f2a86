import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findInstallation, quickFolder } from '@/testing/servers';
import { serverNames } from '@/testing/targets';
import { connectDirectly } from './direct-connection';
import { isAlive } from './process';
import { readServer, startServer, stopServer } from './server';

async function query(server, text: string, account = server.admin) {
  const connection = await connectDirectly(server.settings, account);
  return connection.query(text).finally(connection.close);
}

test.each(serverNames)('a private %s keeps its data and its password', async (name) => {
  const folder = mkdtempSync(path.join(quickFolder(), 'pipedeck with spaces '));
  chmodSync(folder, 0o711);
  onTestFinished(async () => {
    const left = readServer(folder);
    if (left) await stopServer(left);
    rmSync(folder, { recursive: true });
  });
  const installation = await findInstallation(name);
  const first = await startServer(installation, folder);
  await query(first, 'CREATE SCHEMA kept; CREATE TABLE kept.t (n int); INSERT INTO kept.t VALUES (7)');
  for (const user of ['root', 'postgres', first.admin.user])
    await expect(query(first, 'SELECT 1', { user, password: '' })).rejects.toThrow(/denied|password/);

  expect((await startServer(installation, folder)).pid, 'one left running is taken over').toBe(first.pid);
  await stopServer(first);
  expect(isAlive(first.pid)).toBe(false);

  let visits = 0;
  const squatter = createServer((socket) => socket.destroy(void visits++)).listen(
    first.settings.port,
    '127.0.0.1',
  );
  onTestFinished(() => void squatter.close());
  await once(squatter, 'listening');
  const second = await startServer(installation, folder);
  expect(second.settings.port).not.toBe(first.settings.port);
  expect(await query(second, 'SELECT n FROM kept.t')).toEqual([{ n: 7 }]);
  expect(visits, 'what took its old port is left alone').toBe(0);
});

test('does not stop another process that has the recorded id', async () => {
  const other = spawn('sleep', ['60']);
  onTestFinished(() => void other.kill());
  await once(other, 'spawn');
  await stopServer({ engine: 'mariadb', folder: path.join(tmpdir(), 'gone'), pid: other.pid });
  expect(isAlive(other.pid)).toBe(true);
});
