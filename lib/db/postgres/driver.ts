import pg from 'pg';
import { createDialect } from '../dialect';
import { connectTimeoutMs, withTls, type Connection, type Driver } from '../driver';
import type { Account, RawRow, ServerSettings } from '../types';
import { postgresFailure } from './errors';

const { BOOL, BYTEA, INT2, INT4, FLOAT4, FLOAT8 } = pg.types.builtins;
const parsedTypes = new Set<number>([BOOL, BYTEA, INT2, INT4, FLOAT4, FLOAT8]);

/** Everything else stays the server's text: pg would shift dates and round the numbers in JSON. */
const exactTypes: pg.CustomTypesConfig = {
  getTypeParser: (type: number) => (parsedTypes.has(type) ? pg.types.getTypeParser(type) : String),
};

const sessionSettings = {
  client_encoding: 'UTF8',
  standard_conforming_strings: 'on',
  DateStyle: 'ISO',
  extra_float_digits: '3',
  bytea_output: 'hex',
  // Compiling pays off for long analyses, and costs seconds on our wide, short queries.
  jit: 'off',
};

function handshake(server: ServerSettings, account: Account): Promise<pg.Client> {
  return withTls(
    server.tls,
    async (tls) => {
      const client = new pg.Client({
        host: server.host,
        port: server.port,
        database: server.database ?? 'postgres',
        user: account.user,
        // As a function, so that an empty password is never filled in from PGPASSWORD or ~/.pgpass.
        password: () => account.password,
        ssl: tls ?? false,
        application_name: 'pipedeck',
        connectionTimeoutMillis: connectTimeoutMs,
        keepAlive: true,
        types: exactTypes,
      });
      client.on('error', () => undefined);
      await client.connect().catch((error: unknown) => {
        client.connection.stream.destroy();
        throw error;
      });
      return client;
    },
    (error) => /SSL|TLS/.test((error as Error).message),
  );
}

export const openPostgres: Driver = async (server, account) => {
  const client = await handshake(server, account).catch((error: unknown) => {
    // pg refuses an empty password itself, before the server can.
    const refused = /^SASL: .*password/.test((error as Error).message);
    throw postgresFailure(server, refused ? { severity: 'FATAL', code: '28P01', message: '' } : error);
  });
  let closed = false;
  let timeLimit: number | undefined;
  for (const event of ['error', 'end'] as const) client.on(event as 'end', () => (closed = true));

  const close = (abruptly = false): void => {
    closed = true;
    if (abruptly) client.connection.stream.destroy();
    else client.end().catch(() => undefined);
  };

  const run: Connection['run'] = async (text) => {
    // A rollback also takes back what was SET since the transaction began.
    if (text.startsWith('ROLLBACK')) timeLimit = undefined;
    try {
      // The extended protocol runs one statement only, whatever the text holds.
      const result = await client.query<RawRow>({ text, queryMode: 'extended' } as pg.QueryConfig);
      if (text === 'COMMIT' && result.command === 'ROLLBACK') {
        throw Object.assign(new Error('the transaction had failed'), { severity: 'ERROR', code: '25P02' });
      }
      return { rows: result.rows, affectedRows: result.rowCount ?? 0, insertId: null };
    } catch (error) {
      const failure = postgresFailure(server, error, text);
      if (failure.code === 'database_unavailable') close(true);
      throw failure;
    }
  };

  async function* stream(text: string, batchRows: number, inTransaction: boolean): AsyncIterable<RawRow[]> {
    if (!inTransaction) await run('BEGIN READ ONLY');
    await run(`DECLARE streamed NO SCROLL CURSOR FOR ${text}`);
    for (;;) {
      const { rows } = await run(`FETCH ${batchRows} FROM streamed`);
      if (rows.length === 0) break;
      yield rows;
    }
    await run(inTransaction ? 'CLOSE streamed' : 'COMMIT');
  }

  try {
    const settings = Object.entries(sessionSettings).map(
      ([name, value]) => `set_config('${name}', '${value}', false)`,
    );
    const { rows } = await run(
      `SELECT pg_backend_pid() AS pid, current_setting('server_version') AS version, ${settings.join(', ')}`,
    );
    return {
      dialect: createDialect('postgres', String(rows[0]?.version)),
      get closed() {
        return closed;
      },
      killStatement: `SELECT pg_terminate_backend(${Number(rows[0]?.pid)})`,
      run,
      stream,
      close,
      async limitTime(milliseconds) {
        if (timeLimit === milliseconds) return;
        await run(`SET statement_timeout = ${milliseconds}`);
        timeLimit = milliseconds;
      },
    };
  } catch (error) {
    close(true);
    throw error;
  }
};
