import type { Context } from '@/lib/catalog/context';
import { isAutoPopulated, qualifiedName, tableId } from '@/lib/catalog/lookup';
import type { Generation, Table, TableId } from '@/lib/catalog/types';
import { getConfig } from '@/lib/config/config';
import type { Pipeline } from '@/lib/config/sections/pipelines';
import { fingerprint } from '@/lib/db/pool';
import { messageOf } from '@/lib/errors';
import { singleton } from '@/lib/singleton';
import { within } from '../shared-result';
import { describePipeline, type DescribedTable } from './describe';
import { workerAccount } from './worker-account';

const keepMs = 10 * 60_000;
/** For code that failed to load, or whose key sources depend on rows that it fetched. */
const keepBrieflyMs = 60_000;

interface Reading {
  at: number;
  /** The account's imported and computed tables at the time: a new one may come with new code. */
  tableList: string;
  generation: Generation | null;
  tables: Map<TableId, DescribedTable>;
  problem: string | null;
  volatile: boolean;
}

interface Entry {
  current?: Reading;
  loading?: Promise<void>;
  expiry?: NodeJS.Timeout;
}

export interface TableCode {
  pipeline: Pipeline;
  generation: Generation | null;
  /** Null for a command, and for code that could not be loaded. */
  described: DescribedTable | null;
  problem: string | null;
}

/** What is known of the configured code. */
export interface Code {
  /** Some of it has not been read yet. */
  pending: boolean;
  problems: string[];
  of(table: Table): TableCode | null;
}

const entries = singleton('pipeline-code', () => new Map<string, Entry>());

async function read({ db }: Context, pipeline: Pipeline, tableList: string): Promise<Reading> {
  const empty = { tableList, generation: null, tables: new Map(), problem: null, volatile: false };
  try {
    const { generation, tables } = await describePipeline(pipeline, db.server, workerAccount() ?? db.account);
    return {
      ...empty,
      at: Date.now(),
      generation,
      tables: new Map(tables.map((table) => [tableId(table.schema, table.name), table])),
      volatile: tables.some((table) => table.volatile || table.problem),
    };
  } catch (error) {
    return { ...empty, at: Date.now(), problem: messageOf(error), volatile: true };
  }
}

interface Options {
  /** How long to wait for code that has never been read. */
  waitMs?: number;
  /** The table is about to be populated: read again if what is known of it may have changed. */
  exactFor?: Table;
}

function refresh(context: Context, pipeline: Pipeline, tableList: string, exact: boolean): Entry {
  const key = JSON.stringify([fingerprint(context.db.server, context.db.account), pipeline]);
  const entry = entries.get(key) ?? {};
  entries.set(key, entry);
  const { current } = entry;
  const old = !current || Date.now() - current.at > (current.volatile ? keepBrieflyMs : keepMs);
  if (exact || old || current.tableList !== tableList) {
    entry.loading ??= read(context, pipeline, tableList).then((reading) => {
      entry.current = reading;
      entry.loading = undefined;
      clearTimeout(entry.expiry);
      entry.expiry = setTimeout(() => entries.delete(key), 6 * keepMs).unref();
    });
  }
  return entry;
}

const listsTable = ({ tables = [] }: Pipeline, table: Table): boolean =>
  tables.includes(qualifiedName(table)) || tables.includes(`${table.schema}.*`);

/** Reads the code in the background when it is due, so that only the first look has to wait for Python. */
export async function getCode(context: Context, { waitMs = 150_000, exactFor }: Options = {}): Promise<Code> {
  const { pipelines } = getConfig();
  const tableList = Object.values(context.catalog.tables)
    .flatMap((table) => (isAutoPopulated(table) ? [table.id] : []))
    .join();
  const all = (exact: boolean) =>
    pipelines.map((pipeline) => ({
      pipeline,
      entry: pipeline.command || !tableList ? null : refresh(context, pipeline, tableList, exact),
    }));

  const known = all(false);
  const unread = known.flatMap(({ entry }) =>
    entry?.loading && entry.current?.tableList !== tableList ? [entry.loading] : [],
  );
  if (unread.length > 0) await within(waitMs, Promise.all(unread));
  else if (exactFor && !isSettled(codeOf(known).of(exactFor)))
    await Promise.all(all(true).flatMap(({ entry }) => entry?.loading ?? []));
  return codeOf(known);
}

function isSettled(code: TableCode | null): boolean {
  return code !== null && !code.problem && !code.described?.volatile;
}

function codeOf(known: { pipeline: Pipeline; entry: Entry | null }[]): Code {
  const readings = known.map(({ pipeline, entry }) => ({ pipeline, reading: entry?.current }));
  return {
    pending: known.some(({ entry }) => entry && !entry.current),
    problems: readings.flatMap(({ reading }) => reading?.problem ?? []),
    of(table) {
      // Code that does not load may hold any table, so it is tried last: its run then fails with the reason.
      const found =
        readings.find(
          ({ pipeline, reading }) => reading?.tables.has(table.id) ?? listsTable(pipeline, table),
        ) ?? readings.find(({ reading }) => reading?.problem);
      if (!found) return null;
      const { pipeline, reading } = found;
      const described = reading?.tables.get(table.id) ?? null;
      const problem = reading?.problem ?? described?.problem ?? null;
      return { pipeline, generation: reading?.generation ?? null, described, problem };
    },
  };
}
