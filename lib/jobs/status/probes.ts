import { parentKeys } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { column, sql, tableName, type Sql } from '@/lib/db/sql';
import type { JobTable } from '../tables/job-tables';
import { isDone, type KeySource } from './key-source';
import type { Probe } from './tally';

const largeRows = 100_000;

export const countWhere = (condition: Sql): Sql => sql`COUNT(CASE WHEN ${condition} THEN 1 END)`;

function keysWithRows({ table, attributes }: KeySource): Sql {
  if (attributes.length === 0 || attributes.length === table.primaryKey.length)
    return sql`(SELECT COUNT(*) FROM ${tableName(table)})`;
  const names = sql.join(attributes.map(({ name }) => column(name)));
  return sql`(SELECT COUNT(*) FROM (SELECT DISTINCT ${names} FROM ${tableName(table)}) d)`;
}

/** Gives the total as `a` (0 without a key source), the keys done as `b`, and with the default join the keys that have rows as `c`. */
export function keysProbe(catalog: Catalog, source: KeySource): Probe {
  const { table, from, custom } = source;
  const parents = parentKeys(catalog, table.id).filter((key) => key.primary);
  const isLarge = (one?: Table): boolean => (one?.rowEstimate ?? 0) > largeRows;
  const large = isLarge(table) || parents.some((key) => isLarge(catalog.tables[key.parent]));
  const id = JSON.stringify([
    table.id,
    large,
    table.primaryKey,
    custom ?? [!from, parents.map((key) => [key.parent, key.attributes])],
  ]);
  if (!from)
    return { id, large, selection: () => sql`'' AS label, 0 AS a, ${keysWithRows(source)} AS b, 0 AS c` };
  const joined = (withRows: Sql): Sql =>
    sql`'' AS label, COUNT(*) AS a, ${countWhere(isDone(source))} AS b, ${withRows} AS c FROM ${from}`;
  if (custom) return { id, large, selection: () => joined(sql`0`) };
  // Foreign keys put every row within the default key source, so two plain counts can stand in for the join.
  const plain = (): Sql =>
    sql`'' AS label, (SELECT COUNT(*) FROM ${from}) AS a, ${keysWithRows(source)} AS b, 0 AS c`;
  if (large) return { id, large, selection: plain };
  // A restore with their checks turned off can break that, so where the join is cheap it confirms it.
  return { id, large, selection: () => joined(keysWithRows(source)), shortcut: plain };
}

/** Gives reserved, failed and ignored jobs as `a`, `b` and `c`; in a legacy table, for each `table_name`. */
export function jobsProbe({ table, generation }: JobTable): Probe {
  return {
    id: table.id,
    large: false,
    busy: true,
    selection() {
      const having = (status: string): Sql => countWhere(sql`status = ${status}`);
      const counts = sql`${having('reserved')} AS a, ${having('error')} AS b, ${having('ignore')} AS c`;
      if (generation === 'modern') {
        return sql`'' AS label, ${counts} FROM ${tableName(table)} WHERE status IN ('reserved', 'error', 'ignore')`;
      }
      // Schemas differ in character set, and their counts meet in one UNION.
      return sql`CAST(table_name AS CHAR) AS label, ${counts} FROM ${tableName(table)} GROUP BY table_name`;
    },
  };
}
