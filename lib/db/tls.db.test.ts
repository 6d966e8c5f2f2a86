import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startServer, stopServer } from '@/lib/servers/server';
import { targets } from '@/testing/lab';
import { discardServer, findInstallation, startTestServer } from '@/testing/servers';
import { closeAllConnections, connect } from './connect';
import { sql } from './sql';

const limits = { connectionsPerAccount: 2, connectionsTotal: 4, idleSeconds: 60, queryTimeoutSeconds: 30 };
const folder = mkdtempSync(path.join(tmpdir(), 'pipedeck-tls-'));
chmodSync(folder, 0o755);
afterAll(() => rmSync(folder, { recursive: true }));

function selfSigned(name) {
  const [key, cert] = ['key', 'crt'].map((ending) => path.join(folder, `${name}.${ending}`));
  const subject = ['-subj', `/CN=${name}`, '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
    { stdio: 'ignore' },
  );
  // Under root, PostgreSQL runs as nobody and must own its key.
  if (process.getuid() === 0) chownSync(key, 65534, 65534);
  return { key, cert, pem: readFileSync(cert, 'utf8') };
}

const [own, another] = [selfSigned('own'), selfSigned('another')];

describe.each(targets.filter(({ generation }) => generation === 'modern'))('TLS to $engine', ({ engine }) => {
  const onPostgres = engine === 'postgres';
  let server;

  async function encryption(tls, host = '127.0.0.1') {
    try {
      const db = await connect({ ...server.settings, host, tls }, server.admin, limits);
      const [row] = await db.query(
        onPostgres
          ? sql`SELECT cipher AS "Value" FROM pg_stat_ssl WHERE pid = pg_backend_pid()`
          : sql`SHOW STATUS LIKE 'Ssl_cipher'`,
      );
      return row.Value ? 'encrypted' : 'plain';
    } catch (error) {
      return error.code;
    }
  }

  beforeAll(async () => {
    const args = onPostgres
      ? ['-c', 'ssl=on', '-c', `ssl_cert_file=${own.cert}`, '-c', `ssl_key_file=${own.key}`]
      : [`--ssl-cert=${own.cert}`, `--ssl-key=${own.key}`];
    server = await startTestServer(engine, args);
  });
  afterAll(async () => {
    await closeAllConnections();
    await discardServer(server);
  });

  test('is used where the server has it, unless turned off', async () => {
    expect(await encryption({ mode: 'prefer' })).toBe('encrypted');
    expect(await encryption({ mode: 'require' })).toBe('encrypted');
    expect(await encryption({ mode: 'off' })).toBe('plain');
  });

  test("with a CA, checks the certificate and the server's name", async () => {
    expect(await encryption({ mode: 'require', ca: own.pem })).toBe('encrypted');
    expect(await encryption({ mode: 'require', ca: another.pem })).toBe('database_unavailable');
    expect(await encryption({ mode: 'require', ca: own.pem }, 'localhost')).toBe('database_unavailable');
  });

  test('a server that is down says so; back without TLS, it is used only where TLS is not required', async () => {
    await stopServer(server);
    expect(await encryption({ mode: 'prefer' })).toBe('database_unavailable');
    // MySQL makes a certificate of its own. Without TLS, its first sign-in needs the server's RSA key.
    const args = engine === 'mysql' ? ['--tls-version='] : [];
    server = await startServer(await findInstallation(engine), server.folder, { disposable: true, args });
    expect(await encryption({ mode: 'prefer' })).toBe('plain');
    expect(await encryption({ mode: 'require' })).toBe('database_unavailable');
  });
});
