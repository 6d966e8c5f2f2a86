import type { Context } from '@/lib/catalog/context';
import { getAttribute, getQualifiedTable, keyAttributes, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { and, column, sql, type Sql } from '@/lib/db/sql';
import { AppError, messageOf } from '@/lib/errors';
import { formatCount } from '@/lib/format';
import { fetchRows } from '@/lib/query/rows';
import { keyOf } from '@/lib/values/format';
import { readRow, selectList } from '@/lib/values/select';
import type { RowKey } from '@/lib/values/types';
import { getCode, type Code } from '../code/code';
import { lineage, type Renaming } from '../lineage';
import { chunks } from '../lists';
import { isRemaining, jobsMatching } from '../tables/job-keys';
import { readJobs } from '../tables/read-jobs';
import { addressOf, type Job, type Matrix, type MatrixCell } from '../types';
import { populatedTables } from './board';
import {
  defaultKeySource,
  isDone,
  isOneOf,
  keyId,
  keysFrom,
  keySourceOf,
  type KeySource,
} from './key-source';
import { countWhere } from './probes';

const columnsAtOnce = 3;
const columnTimeoutMs = 5000;
const maxFailedRows = 1000;
const countOfStatus = { reserved: 'reserved', error: 'errors', ignore: 'ignored' } as const;

interface Step {
  source: KeySource;
  renaming: Renaming;
}

/** The imported and computed tables whose keys hold the whole key of `by`, once for each name that it has there. */
function stepsOf(catalog: Catalog, code: Code, by: Table): Step[] {
  const below = lineage(catalog, by, 'downstream');
  return populatedTables(catalog).flatMap((table) =>
    (below.get(table.id) ?? [])
      .filter((renaming) => by.primaryKey.every((name) => table.primaryKey.includes(renaming[name] ?? '')))
      .map((renaming) => {
        const own = keySourceOf(catalog, code, table);
        const fits = Object.values(renaming).every((as) => own.attributes.some(({ name }) => name === as));
        const source = fits
          ? own
          : defaultKeySource(catalog, table, 'Its key_source is coarser than these rows.');
        return { source, renaming };
      }),
  );
}

async function cellsOf(
  context: Context,
  source: KeySource,
  renaming: Renaming,
  rows: RowKey[],
  signal?: AbortSignal,
) {
  const { db } = context;
  const attributes = Object.values(renaming).map((name) => getAttribute(source.table, name));
  const keys = rows.map((row) =>
    Object.fromEntries(Object.entries(renaming).map(([name, as]) => [as, row[name] ?? null])),
  );
  const cells = new Map<string, MatrixCell>(
    keys.map((key) => [keyId(attributes, key), { total: 0, done: 0, reserved: 0, errors: 0, ignored: 0 }]),
  );
  const counts = await db.query(
    sql`SELECT ${selectList(db.dialect, attributes, 'k')}, COUNT(*) AS _total, ${countWhere(isDone(source))} AS _done
      FROM ${keysFrom(source)} WHERE ${isOneOf(db.dialect, attributes, keys)}
      GROUP BY ${sql.join(attributes.map(({ name }) => column(name, 'k')))}`,
    { signal, timeoutMs: columnTimeoutMs },
  );
  for (const row of counts) {
    const cell = cells.get(keyId(attributes, readRow(attributes, row) as RowKey));
    if (cell) Object.assign(cell, { total: Number(row._total), done: Number(row._done) });
  }
  const cellOf = ({ key }: Job) => cells.get(keyId(attributes, key ?? {}));
  const jobs = (await readJobs(context, source.table, ['reserved', 'error', 'ignore'])).filter(cellOf);
  for (const job of await jobsMatching(context, source, jobs, isRemaining(source))) {
    const cell = cellOf(job);
    if (cell) cell[countOfStatus[job.status as keyof typeof countOfStatus]]++;
  }
  return keys.map((key) => cells.get(keyId(attributes, key)) ?? null);
}

/** The keys of `by` under which some key has failed and still has no row. */
async function failedRows(context: Context, by: Table, steps: Step[]): Promise<RowKey[]> {
  const keys = new Map<string, RowKey>();
  for (const { source, renaming } of steps) {
    const errors = await readJobs(context, source.table, ['error']);
    for (const job of await jobsMatching(context, source, errors, isRemaining(source))) {
      const key = Object.fromEntries(
        Object.entries(renaming).map(([name, as]) => [name, job.key?.[as] ?? null]),
      );
      if (!Object.values(key).includes(null)) keys.set(keyId(keyAttributes(by), key), key);
    }
  }
  if (keys.size <= maxFailedRows) return [...keys.values()];
  throw new AppError(
    'too_large',
    `Keys have failed under more than ${formatCount(maxFailedRows)} rows of ${by.className}. Choose a table further up.`,
  );
}

interface MatrixRequest {
  by: string;
  where?: string;
  /** Only rows with a failed key. */
  failed?: boolean;
  limit?: number;
  after?: string;
}

/** A page of one table's rows, each with where it stands in every step below. */
export async function getMatrix(
  context: Context,
  { by: name, where, failed, limit = 50, after }: MatrixRequest,
  signal?: AbortSignal,
): Promise<Matrix> {
  const { catalog } = context;
  const by = getQualifiedTable(catalog, name);
  if (by.primaryKey.length === 0)
    throw new AppError('bad_request', `${qualifiedName(by)} has no primary key.`);
  const steps = stepsOf(catalog, await getCode(context, { waitMs: 5000 }), by);
  const wanted = failed ? await failedRows(context, by, steps) : null;
  const condition = (alias: string): Sql =>
    wanted ? isOneOf(context.db.dialect, keyAttributes(by), wanted, alias) : and([]);
  const page = await fetchRows(context, by, { where, limit, after }, { signal, condition });
  const keys = page.rows.map((row) => keyOf(by, row));

  const columns: { heading: Matrix['columns'][number]; cells: (MatrixCell | null)[] }[] = [];
  for (const some of chunks(steps, columnsAtOnce)) {
    const counted = some.map(async ({ source, renaming }) => {
      const heading = {
        ...addressOf(source.table),
        attributes: renaming,
        assumed: source.assumed !== null,
        problem: null,
      };
      return cellsOf(context, source, renaming, keys, signal).then(
        (cells) => ({ heading, cells }),
        (error: unknown) => ({ heading: { ...heading, problem: messageOf(error) }, cells: [] }),
      );
    });
    columns.push(...(await Promise.all(counted)));
  }
  return {
    columns: columns.map(({ heading }) => heading),
    rows: keys.map((key, index) => ({ key, cells: columns.map(({ cells }) => cells[index] ?? null) })),
    next: page.next,
  };
}
