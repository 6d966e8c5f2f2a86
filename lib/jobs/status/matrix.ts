import type { Context } from '@/lib/catalog/context';
import { getAttribute, getQualifiedTable, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { column, sql } from '@/lib/db/sql';
import { AppError, messageOf } from '@/lib/errors';
import { fetchRows } from '@/lib/query/rows';
import { keyOf } from '@/lib/values/format';
import { readRow, selectList } from '@/lib/values/select';
import type { RowKey } from '@/lib/values/types';
import { getCode } from '../code/code';
import { lineage, type Renaming } from '../lineage';
import { chunks } from '../lists';
import { readJobs } from '../tables/read-jobs';
import { addressOf, type Matrix, type MatrixCell } from '../types';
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
const countOfStatus = { reserved: 'reserved', error: 'errors', ignore: 'ignored' } as const;

/** The imported and computed tables whose keys hold the whole key of `by`, once for each name that it has there. */
function columnsOf(catalog: Catalog, by: Table): { table: Table; renaming: Renaming }[] {
  const below = lineage(catalog, by, 'downstream');
  return populatedTables(catalog).flatMap((table) =>
    (below.get(table.id) ?? [])
      .filter((renaming) => by.primaryKey.every((name) => table.primaryKey.includes(renaming[name] ?? '')))
      .map((renaming) => ({ table, renaming })),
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
  for (const { key, status } of await readJobs(context, source.table, ['reserved', 'error', 'ignore'])) {
    const cell = cells.get(keyId(attributes, key ?? {}));
    if (cell) cell[countOfStatus[status as keyof typeof countOfStatus]]++;
  }
  return keys.map((key) => cells.get(keyId(attributes, key)) ?? null);
}

interface MatrixRequest {
  by: string;
  where?: string;
  limit?: number;
  after?: string;
}

/** A page of one table's rows, each with where it stands in every step below. */
export async function getMatrix(
  context: Context,
  { by: name, where, limit = 50, after }: MatrixRequest,
  signal?: AbortSignal,
): Promise<Matrix> {
  const { catalog } = context;
  const by = getQualifiedTable(catalog, name);
  if (by.primaryKey.length === 0)
    throw new AppError('bad_request', `${qualifiedName(by)} has no primary key.`);
  const page = await fetchRows(context, by, { where, limit, after }, { signal });
  const keys = page.rows.map((row) => keyOf(by, row));
  const code = await getCode(context, { waitMs: 5000 });

  const columns: { heading: Matrix['columns'][number]; cells: (MatrixCell | null)[] }[] = [];
  for (const some of chunks(columnsOf(catalog, by), columnsAtOnce)) {
    const counted = some.map(async ({ table, renaming }) => {
      let source = keySourceOf(catalog, code, table);
      if (
        !Object.values(renaming).every((as) => source.attributes.some((attribute) => attribute.name === as))
      )
        source = defaultKeySource(catalog, table, 'Its key_source is coarser than these rows.');
      const heading = {
        ...addressOf(table),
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
