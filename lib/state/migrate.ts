import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { createClient } from '@libsql/client';
import { packageRoot } from '@/lib/config/package-root';
import { AppError } from '@/lib/errors';

const lockWaitMs = 10_000;

/** Brings a state file up to date, in one transaction. Prisma's own migration engine is not shipped. */
export async function migrate(url: string): Promise<void> {
  const folder = path.join(/*turbopackIgnore: true*/ packageRoot(), 'prisma', 'migrations');
  const known = (await readdir(folder)).filter((name) => /^\d+_/.test(name)).sort();
  const client = createClient({ url });
  try {
    await client.executeMultiple(`
      PRAGMA busy_timeout = ${lockWaitMs};
      PRAGMA journal_mode = WAL;
      CREATE TABLE IF NOT EXISTS "_migrations" ("name" TEXT NOT NULL PRIMARY KEY);`);
    const scripts = await Promise.all(
      known.map((name) => readFile(path.join(folder, name, 'migration.sql'), 'utf8')),
    );
    const transaction = await client.transaction('write');
    try {
      const applied = (await transaction.execute('SELECT "name" FROM "_migrations"')).rows.map(
        (row) => row.name as string,
      );
      const unknown = applied.find((name) => !known.includes(name));
      if (unknown) {
        throw new AppError(
          'not_configured',
          `The state file was written by a newer Pipedeck (it has ${unknown}). Upgrade to open it.`,
        );
      }
      for (const [place, name] of known.entries()) {
        if (applied.includes(name)) continue;
        await transaction.executeMultiple(scripts[place] ?? '');
        await transaction.execute({ sql: 'INSERT INTO "_migrations" VALUES (?)', args: [name] });
      }
      await transaction.commit();
    } finally {
      transaction.close();
    }
  } finally {
    client.close();
  }
}
