import net from 'node:net';
import type { Duplex } from 'node:stream';
import mysql from 'mysql2';
import { createDialect } from '../dialect';
import { connectTimeoutMs, withTls, type Connection, type Driver } from '../driver';
import type { Account, RawRow, ServerSettings } from '../types';
import { mysqlFailure } from './errors';

/** DataJoint's own mode. Setting it also clears NO_BACKSLASH_ESCAPES and ANSI_QUOTES, as our quoting needs. */
const sqlMode =
  'STRICT_ALL_TABLES,NO_ZERO_DATE,NO_ZERO_IN_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION,ONLY_FULL_GROUP_BY' +
  // A key of 0 is stored as 0, not replaced by the next number.
  ',NO_AUTO_VALUE_ON_ZERO';

// MariaDB turns a long IN list into a subquery, and may then scan the whole table for each of its values.
const keepListsOnMariadb = '/*M!100318 , in_predicate_conversion_threshold = 0 */';

const sessionSetup = `SET ${[
  'NAMES utf8mb4',
  `sql_mode = '${sqlMode}'`,
  'autocommit = 1',
  // A download may be read slowly, and the server drops a connection that it cannot write to for a minute.
  'net_write_timeout = 3600',
  // Text sorts only by this many bytes; paging needs the whole of the longest possible key.
  'max_sort_length = 8192',
  // The sort buffer must hold 15 of the longest sort keys.
  'sort_buffer_size = CAST(GREATEST(@@sort_buffer_size, 2097152) AS UNSIGNED)',
].join(', ')} ${keepListsOnMariadb}`;

/** For an IP address mysql2 gives Node no name to check a certificate against, and Node then assumes localhost. */
function openSocket({ host, port }: ServerSettings): net.Socket {
  return Object.assign(net.connect({ host, port, noDelay: true, keepAlive: true }), { _host: host });
}

function handshake(server: ServerSettings, account: Account): Promise<mysql.Connection> {
  return withTls(
    server.tls,
    (tls) =>
      new Promise((resolve, reject) => {
        const client = mysql.createConnection({
          host: server.host,
          port: server.port,
          user: account.user,
          password: account.password,
          ssl: tls && { ...tls, verifyIdentity: tls.rejectUnauthorized },
          connectTimeout: connectTimeoutMs,
          charset: 'UTF8MB4_GENERAL_CI',
          supportBigNumbers: true,
          bigNumberStrings: true,
          dateStrings: true,
          jsonStrings: true,
          // Without TLS, caching_sha2_password encrypts the password with this key, as DataJoint's driver does.
          allowPublicKeyRetrieval: true,
          stream: () => openSocket(server),
          flags: ['-LOCAL_FILES'],
        });
        client.on('error', reject);
        client.connect((error) => {
          if (!error) return resolve(client);
          client.destroy();
          reject(error);
        });
      }),
    (error) => /^HANDSHAKE_(NO_SSL_SUPPORT|SSL_ERROR)$/.test((error as { code?: string }).code ?? ''),
  );
}

export const openMysql: Driver = async (server, account) => {
  const client = await handshake(server, account)
    // Rarely, mysql2 finds stray bytes before TLS is up with MySQL 5.7. No password has been sent by then.
    .catch((error: { code?: string }) =>
      error.code === 'HANDSHAKE_INSECURE_DATA' ? handshake(server, account) : Promise.reject(error),
    )
    .catch((error: unknown) => {
      throw mysqlFailure(server, error);
    });
  const lost = new AbortController();
  client.on('error', (error) => lost.abort(error));
  client.on('end', () => lost.abort(new Error('the connection was closed')));

  const failure = (error: unknown): Error => {
    const translated = mysqlFailure(server, error);
    if (translated.code === 'database_unavailable') close(true);
    return translated;
  };

  const close = (abruptly = false): void => {
    if (lost.signal.aborted && !abruptly) return;
    lost.abort(new Error('the connection was closed'));
    // mysql2's own `destroy` only half-closes the socket, which then waits for the server.
    if (abruptly) (client as unknown as { stream: Duplex }).stream.destroy();
    else client.end(() => undefined);
  };

  const run: Connection['run'] = (text) =>
    new Promise((resolve, reject) => {
      client.query(text, (error, result) => {
        if (error) return reject(failure(error));
        if (Array.isArray(result))
          return resolve({ rows: result as RawRow[], affectedRows: 0, insertId: null });
        const { affectedRows, insertId } = result as mysql.ResultSetHeader;
        resolve({ rows: [], affectedRows, insertId: insertId ? String(insertId) : null });
      });
    });

  async function* stream(text: string, batchRows: number): AsyncIterable<RawRow[]> {
    const rows = client.query(text).stream({ highWaterMark: batchRows });
    // A lost connection is reported to the client only, and would leave the stream waiting for ever.
    const fail = (): void => void rows.destroy(lost.signal.reason as Error);
    lost.signal.addEventListener('abort', fail);
    try {
      let batch: RawRow[] = [];
      for await (const row of rows) {
        if (batch.push(row as RawRow) < batchRows) continue;
        yield batch;
        batch = [];
      }
      lost.signal.throwIfAborted();
      if (batch.length > 0) yield batch;
    } catch (error) {
      throw failure(error);
    } finally {
      lost.signal.removeEventListener('abort', fail);
    }
  }

  try {
    await run(sessionSetup);
    const version = String((await run('SELECT VERSION() AS version')).rows[0]?.version);
    const dialect = createDialect(version.includes('MariaDB') ? 'mariadb' : 'mysql', version);
    let timeLimit: number | undefined;
    return {
      dialect,
      get closed() {
        return lost.signal.aborted;
      },
      killStatement: `KILL CONNECTION ${client.threadId}`,
      run,
      stream,
      close,
      async limitTime(milliseconds) {
        if (timeLimit === milliseconds) return;
        await run(
          dialect.product === 'mariadb'
            ? `SET max_statement_time = ${milliseconds / 1000}`
            : `SET max_execution_time = ${milliseconds}`,
        );
        timeLimit = milliseconds;
      },
    };
  } catch (error) {
    close(true);
    throw error;
  }
};
