import mysql from 'mysql2/promise';
import pg from 'pg';
import type { Account, ServerSettings } from '@/lib/db/types';

export interface DirectConnection {
  /** Takes several statements, and gives the rows of the last. */
  query(text: string): Promise<Record<string, unknown>[]>;
  close(): Promise<void>;
}

/** Dates, times and JSON stay text, as they do from MySQL. */
const TEXT_TYPES = new Set([114, 1082, 1114, 1184, 3802]);

/** One connection straight from the driver, for looking after a private server. */
export async function connectDirectly(server: ServerSettings, account: Account): Promise<DirectConnection> {
  const address = { host: server.host, port: server.port, ...account };
  if (server.backend === 'postgresql') {
    const client = new pg.Client({
      ...address,
      database: server.database,
      types: {
        getTypeParser: (id: number) => (TEXT_TYPES.has(id) ? String : pg.types.getTypeParser(id)),
      } as pg.CustomTypesConfig,
    });
    // A lost connection is reported by the next query.
    client.on('error', () => {});
    await client.connect();
    return {
      query: async (text) => [await client.query(text)].flat().at(-1)!.rows,
      close: () => client.end(),
    };
  }
  const connection = await mysql.createConnection({
    ...address,
    charset: 'utf8mb4',
    // MySQL 8 signs in over TLS or with its public key, and nobody stands between us and a private server.
    allowPublicKeyRetrieval: true,
    multipleStatements: true,
    supportBigNumbers: true,
    bigNumberStrings: true,
    dateStrings: true,
    jsonStrings: true,
  });
  connection.on('error', () => {});
  return {
    async query(text) {
      const [result, fields] = await connection.query(text);
      const several = Array.isArray(fields) && fields.some((entry) => !entry || Array.isArray(entry));
      const last = several ? (result as unknown[]).at(-1) : result;
      return Array.isArray(last) && fields ? last : [];
    },
    close: () => connection.end().catch(() => connection.destroy()),
  };
}
