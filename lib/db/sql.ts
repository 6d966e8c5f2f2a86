import { sql, type RawBuilder } from 'kysely';

export { sql };

/** A piece of SQL. Values put into the `sql` tag are escaped; names go through `sql.id`. */
export type Sql = RawBuilder<unknown>;

export function tableName(table: { schema: string; name: string }): Sql {
  return sql.id(table.schema, table.name);
}

export function column(name: string, alias?: string): Sql {
  return alias === undefined ? sql.id(name) : sql.id(alias, name);
}

export function and(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? sql`(1 = 1)` : sql`(${sql.join(conditions, sql` AND `)})`;
}

export function or(conditions: readonly Sql[]): Sql {
  return conditions.length === 0 ? sql`(1 = 0)` : sql`(${sql.join(conditions, sql` OR `)})`;
}
