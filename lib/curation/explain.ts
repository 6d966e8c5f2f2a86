import { findAttribute, parentKeys } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { sql } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { isAppError, type AppError } from '@/lib/errors';
import { formatValue, keyOf } from '@/lib/values/format';
import type { RowKey, Scalar } from '@/lib/values/types';
import type { NewRow } from './insert/new-row';
import type { Problem } from './problems';
import { findStoredRows, identityOf, tupleOf } from './stored-rows';

/** `queries` is the transaction if it can go on, or else the account's `db`. */
export interface WriteTarget {
  catalog: Catalog;
  queries: Queryable;
  table: Table;
}

export interface UniqueSet {
  attributes: string[];
  /** `key` or `unique index (a, b)` */
  label: string;
}

export function uniqueSets(table: Table): UniqueSet[] {
  const indexes = table.indexes
    .filter(({ unique, attributes }) => unique && attributes.every((name) => findAttribute(table, name)))
    .map(({ name, attributes }) => ({ attributes, label: `unique index ${name}` }));
  return [{ attributes: table.primaryKey, label: 'primary key' }, ...indexes].filter(
    ({ attributes }) => attributes.length > 0,
  );
}

export function describeValues(names: readonly string[], tuple: readonly Scalar[]): string {
  return names.map((name, at) => `${name} = ${formatValue(tuple[at]!)}`).join(', ');
}

export async function findMissingParents({ catalog, queries, table }: WriteTarget, rows: readonly NewRow[]) {
  const problems: Problem[] = [];
  for (const foreignKey of parentKeys(catalog, table.id)) {
    const parent = catalog.tables[foreignKey.parent];
    const by = foreignKey.attributes.map((pair) => pair.parent);
    // A row may refer to one that is being inserted with it.
    if (!parent?.can.select || parent === table || !by.every((name) => findAttribute(parent, name))) continue;
    const attributes = foreignKey.attributes.map((pair) => pair.child);
    const tuples = rows.map((row) => tupleOf(row.values, attributes));
    const stored = await findStoredRows(queries, { table: parent, by, tuples });
    tuples.forEach((tuple, at) => {
      if (!tuple || stored[at]) return;
      const message = `There is no ${parent.className} with ${describeValues(by, tuple)}.`;
      problems.push({ code: 'missing_parent', message, attributes, row: rows[at]!.number });
    });
  }
  return problems;
}

/** `own` is the key of a row being updated, which does not collide with itself. */
export async function findDuplicates({ queries, table }: WriteTarget, rows: readonly NewRow[], own?: RowKey) {
  const problems = new Map<number, Problem>();
  const identity = (key: RowKey) => identityOf(table.primaryKey.map((name) => key[name]));
  for (const { attributes, label } of table.can.select ? uniqueSets(table) : []) {
    const tuples = rows.map((row) =>
      problems.has(row.number) ? undefined : tupleOf(row.values, attributes),
    );
    const stored = await findStoredRows(queries, { table, by: attributes, tuples, read: table.primaryKey });
    stored.forEach((found, at) => {
      const existing = found && keyOf(table, found);
      if (!existing || (own && identity(existing) === identity(own))) return;
      const values = describeValues(attributes, tupleOf(found, attributes)!);
      const message = `${table.className} already has a row with ${values} (${label}).`;
      problems.set(rows[at]!.number, {
        code: 'duplicate',
        message,
        attributes,
        row: rows[at]!.number,
        existing,
      });
    });
  }
  return [...problems.values()];
}

/** The database said no to a row's values, as opposed to failing. */
export function isRefusal(error: unknown): error is AppError {
  return isAppError(error) && ['duplicate', 'missing_parent', 'bad_value'].includes(error.code);
}

/** Turns the database's refusal of one row into problems that name its fields. */
export async function explainRefusal(
  target: WriteTarget,
  row: NewRow,
  error: AppError,
  own?: RowKey,
): Promise<Problem[]> {
  const found = await (error.code === 'duplicate'
    ? findDuplicates(target, [row], own)
    : error.code === 'missing_parent'
      ? findMissingParents(target, [row])
      : []);
  if (found.length > 0) return found;
  return [{ code: error.code, row: row.number, ...(await explainFromError(target, error)) }];
}

async function explainFromError(target: WriteTarget, error: AppError) {
  const { catalog, table } = target;
  const { constraint, attribute } = (error.details ?? {}) as { constraint?: string; attribute?: string };
  const { message } = error;
  if (error.code === 'duplicate') {
    const index = table.indexes.find(({ name }) => name === constraint);
    return { message, attributes: index?.attributes ?? table.primaryKey };
  }
  if (error.code === 'missing_parent') {
    const foreignKey = parentKeys(catalog, table.id).find(({ name }) => name === constraint);
    if (!foreignKey) return { message, attributes: [] };
    const attributes = foreignKey.attributes.map((pair) => pair.child);
    const parent = catalog.tables[foreignKey.parent]?.className ?? 'row of the parent table';
    return { message: `There is no ${parent} with this ${attributes.join(', ')}.`, attributes };
  }
  const clause = constraint && (await checkClause(target, constraint));
  if (!clause)
    return { message, attributes: attribute && findAttribute(table, attribute) ? [attribute] : [] };
  const words = new Set(clause.replace(/'[^']*'/g, '').match(/[\p{L}\p{N}_]+/gu));
  return {
    message: `This breaks the table’s rule ${constraint}: ${clause.replaceAll('`', '')}`,
    attributes: table.attributes.map(({ name }) => name).filter((name) => words.has(name)),
  };
}

async function checkClause({ queries, table }: WriteTarget, constraint: string): Promise<string | undefined> {
  // MariaDB reports the check of a single column as `table.column`, and lists it as `column`.
  const listed = constraint.startsWith(`${table.name}.`)
    ? constraint.slice(table.name.length + 1)
    : constraint;
  const standard = sql`SELECT CHECK_CLAUSE AS clause FROM information_schema.CHECK_CONSTRAINTS
    WHERE CONSTRAINT_SCHEMA = ${table.schema} AND CONSTRAINT_NAME = ${listed}`;
  const [row] = await queries.query<{ clause: string }>(
    {
      mysql: standard,
      mariadb: sql`${standard} AND TABLE_NAME = ${table.name}`,
      postgres: sql`SELECT pg_get_expr(k.conbin, k.conrelid, true) AS clause FROM pg_constraint k
        JOIN pg_class c ON c.oid = k.conrelid JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE n.nspname = ${table.schema} AND c.relname = ${table.name} AND k.conname = ${constraint}`,
    }[queries.dialect.product],
  );
  return row?.clause;
}
