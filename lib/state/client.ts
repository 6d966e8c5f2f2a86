import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { getConfig } from '@/lib/config/config';
import { singleton } from '@/lib/singleton';
import { PrismaClient } from './generated/client';
import { migrate } from './migrate';

export type State = PrismaClient;

const clients = singleton('state-clients', () => new Map<string, Promise<State>>());

export function stateFile(): string {
  return path.join(/*turbopackIgnore: true*/ getConfig().stateDir, 'pipedeck.db');
}

async function open(file: string): Promise<State> {
  // History and undo keep copies of rows, so nobody else on the machine may read the file.
  await mkdir(path.dirname(file), { recursive: true, mode: 0o700 });
  await writeFile(file, '', { flag: 'a', mode: 0o600 });
  const url = pathToFileURL(file).href;
  await migrate(url);
  return new PrismaClient({ adapter: new PrismaLibSql({ url }) });
}

/** Pipedeck's own records, migrated and ready. */
export function getState(): Promise<State> {
  const file = stateFile();
  let client = clients.get(file);
  if (!client) {
    client = open(file);
    clients.set(file, client);
    client.catch(() => clients.delete(file));
  }
  return client;
}
