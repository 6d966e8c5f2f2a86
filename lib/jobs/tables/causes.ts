import { createHash } from 'node:crypto';
import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { sql } from '@/lib/db/sql';
import { addressOf, type ErrorGroup } from '../types';
import { jobTablesOf } from './job-tables';
import { changedAt, hasStatus, jobsOf, readJobTable, secondsSince } from './read-jobs';

const keysPerGroup = 4;
/** Those keys are taken from this many of a table's newest errors. */
const errorsSampled = 200;

/** The first line of a message, without what differs from key to key: paths, and words with digits in them. */
export function patternOf(message: string): string {
  const [line = ''] = message.trim().split('\n');
  const [, exception = '', rest = ''] = /^([\w.]+:)?(.*)$/s.exec(line) ?? [];
  const words = rest.split(/\s+/).map((word) => (/[\d/\\]/.test(word) ? '#' : word));
  return exception + words.filter((word, index) => word !== '#' || words[index - 1] !== '#').join(' ');
}

export function causeOf(message: string): string {
  return createHash('sha256').update(patternOf(message)).digest('hex').slice(0, 12);
}

export async function errorGroups(context: Context, table: Table): Promise<ErrorGroup[]> {
  const { db, catalog } = context;
  const groups = new Map<string, ErrorGroup>();
  // MySQL would put together messages that differ only in case or accents.
  const exactly = db.dialect.name === 'mysql' ? sql`SHA2(j.error_message, 256)` : sql`j.error_message`;
  for (const jobTable of jobTablesOf(catalog, table)) {
    const rows = await db.query(sql`
      SELECT MIN(j.error_message) AS message, COUNT(*) AS jobs, MIN(${secondsSince(db.dialect, changedAt(jobTable))}) AS age
      FROM ${jobsOf(jobTable, table, hasStatus(['error']))} GROUP BY ${exactly} ORDER BY age, message`);
    for (const row of rows) {
      const message = String(row.message);
      const cause = causeOf(message);
      const ageSeconds = row.age === null ? null : Math.max(Number(row.age), 0);
      const group = groups.get(cause) ?? {
        ...addressOf(table),
        cause,
        message,
        count: 0,
        keys: [],
        ageSeconds,
      };
      group.count += Number(row.jobs);
      groups.set(cause, group);
    }
    if (rows.length === 0) continue;
    for (const job of await readJobTable(context, jobTable, table, hasStatus(['error']), errorsSampled)) {
      const keys = groups.get(causeOf(job.errorMessage))?.keys;
      if (job.key && keys && keys.length < keysPerGroup) keys.push(job.key);
    }
  }
  return [...groups.values()];
}
