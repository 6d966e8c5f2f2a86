import { expect, onTestFinished, test } from 'vitest';
import { discardServer, startTestServer } from '@/testing/servers';
import { connectDirectly } from './direct-connection';
import { condaPostgres, npmPostgres } from './installations';
import { readServer } from './server';

test.each([
  ['conda-forge', condaPostgres],
  ['npm', npmPostgres],
])(
  'PostgreSQL from %s starts, sorts by language, and is recorded with its data',
  async (_source, obtain) => {
    const installation = await obtain();
    const server = await startTestServer(installation);
    onTestFinished(() => discardServer(server));
    const connection = await connectDirectly(server.settings, server.admin);
    const rows = await connection.query("SELECT 'a' < 'B' AS before").finally(connection.close);
    expect(rows).toEqual([{ before: true }]);
    expect(readServer(server.folder)).toMatchObject(installation);
  },
  180_000,
);
