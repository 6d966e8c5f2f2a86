import type { Context } from '@/lib/catalog/context';
import { tableId } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { isAppError, messageOf } from '@/lib/errors';
import { getCode } from '../code/code';
import { groupBy } from '../lists';
import { within } from '../shared-result';
import { readReservations } from '../tables/connections';
import { isJobOf, jobTablesOf } from '../tables/job-tables';
import { addressOf, type ConnectionState, type Job, type Progress, type TableProgress } from '../types';
import { boardOf, populatedTables } from './board';
import { defaultKeySource, keySourceOf, type KeySource } from './key-source';
import { paceRecorder } from './pace';
import { jobsProbe, keysProbe } from './probes';
import type { Tallied, Tally } from './tally';

const defaultWaitMs = 3000;

interface Options {
  /** How long to wait in all. Unset, the code is waited for, and then the counts for a short while. */
  waitMs?: number;
  /** Only these tables. */
  only?: Table[];
}

function jobCounts(tally: Tally, catalog: Catalog, table: Table) {
  const counts = { reserved: 0, errors: 0, ignored: 0 };
  for (const jobTable of jobTablesOf(catalog, table)) {
    const { rows, error } = tally.get(jobTable.table.id) ?? {};
    if (!rows) return { counts: null, error };
    for (const { label, a, b, c } of rows) {
      if (jobTable.generation === 'legacy' && !isJobOf(label, table)) continue;
      counts.reserved += a;
      counts.errors += b;
      counts.ignored += c;
    }
  }
  return { counts, error: null };
}

function describe(
  source: KeySource,
  keys: Tallied | undefined,
  jobs: ReturnType<typeof jobCounts>,
): TableProgress {
  const row = keys?.rows?.[0];
  const total = row && source.from ? row.a : null;
  const error = keys?.error ?? jobs.error;
  return {
    ...addressOf(source.table),
    state: error ? 'failed' : row && jobs.counts ? 'counted' : 'counting',
    problem: error ? messageOf(error) : source.problem,
    total,
    done: row?.b ?? null,
    remaining: row && total !== null ? Math.max(total - row.b, 0) : null,
    ...(jobs.counts ?? { reserved: null, errors: null, ignored: null }),
    abandoned: 0,
    unconfirmed: 0,
    leftOver: 0,
    assumed: source.assumed,
    customKeySource: source.custom !== null,
    countedAt: row ? new Date(keys.at).toISOString() : null,
    perMinute: null,
    secondsLeft: null,
  };
}

/** The reservations in the tables that have some, each with the state of its connection. */
export function sharedReservations(context: Context): Promise<{ jobs: Job[]; problems: string[] }> {
  const { tally, reservations } = boardOf(context);
  return reservations.get(async () => {
    const { catalog } = context;
    const tables = populatedTables(catalog).filter(
      (table) => jobCounts(tally, catalog, table).counts?.reserved,
    );
    try {
      return { jobs: await readReservations(context, tables), problems: [] };
    } catch (error) {
      return { jobs: [], problems: [`Reservations could not be read. ${messageOf(error)}`] };
    }
  });
}

/** Where every imported and computed table stands. All of an account's callers share the queries. */
export async function getProgress(context: Context, { waitMs, only }: Options = {}): Promise<Progress> {
  const { catalog, db } = context;
  const code = await getCode(context, { waitMs: waitMs && waitMs / 2 });
  const deadline = performance.now() + (waitMs ?? defaultWaitMs);
  const patiently = <T>(promise: Promise<T>) => within(Math.max(deadline - performance.now(), 100), promise);
  const { tally, leftOver } = boardOf(context);
  const tables = only ?? populatedTables(catalog);

  const probeOf = (source: KeySource) => ({
    source,
    probe: {
      ...keysProbe(catalog, source),
      busy: !!jobCounts(tally, catalog, source.table).counts?.reserved,
    },
  });
  const own = tables.map((table) => probeOf(keySourceOf(catalog, code, table)));
  const jobTables = new Map(
    tables.flatMap((table) => jobTablesOf(catalog, table)).map((one) => [one.table.id, one]),
  );
  const probes = [...[...jobTables.values()].map(jobsProbe), ...own.map(({ probe }) => probe)];
  await patiently(tally.refresh(db, probes));

  // A custom key source may draw on tables that this account cannot read.
  const used = own.map((entry) =>
    entry.source.custom && isAppError(tally.get(entry.probe.id)?.error, 'forbidden')
      ? probeOf(defaultKeySource(catalog, entry.source.table, 'This account cannot read its key_source.'))
      : entry,
  );
  const standIns = used.filter((entry, index) => entry !== own[index]).map(({ probe }) => probe);
  if (standIns.length > 0) await patiently(tally.refresh(db, standIns));
  if (!only) tally.keepOnly([...probes, ...standIns]);

  const counted = used.map(({ source, probe }) => ({
    source,
    status: describe(source, tally.get(probe.id), jobCounts(tally, catalog, source.table)),
  }));
  const [reservations] = await Promise.all([
    counted.some(({ status }) => status.reserved) ? patiently(sharedReservations(context)) : null,
    patiently(leftOver.refresh(context, counted)),
  ]);
  const reservationsOf = groupBy(reservations?.jobs ?? [], (job) => tableId(job.schema, job.name));
  const pace = await paceRecorder(db);
  for (const { source, status } of counted) {
    const own = reservationsOf.get(source.table.id) ?? [];
    const having = (state: ConnectionState): number => own.filter((job) => job.connection === state).length;
    status.abandoned = Math.min(having('gone'), status.reserved ?? 0);
    status.unconfirmed = Math.min(having('unknown'), (status.reserved ?? 0) - status.abandoned);
    status.leftOver = leftOver.of(source, status);
    Object.assign(status, pace.observe(source.table.id, status));
  }
  return {
    tables: counted.map(({ status }) => status),
    readingCode: code.pending,
    codeProblems: code.problems,
  };
}
