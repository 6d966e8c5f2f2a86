import type { Dialect } from '@/lib/db/dialect';
import { column, type Sql } from '@/lib/db/sql';

/** The rows that a piece of SQL speaks of. */
export interface Scope {
  dialect: Dialect;
  column(name: string): Sql;
  /** For another table in the same statement. */
  nested(): Scope & { alias: string };
}

export function scopeOf(dialect: Dialect, alias: string): Scope & { alias: string } {
  let count = 0;
  const named = (name: string): Scope & { alias: string } => ({
    dialect,
    alias: name,
    column: (attribute) => column(attribute, name),
    nested: () => named(`${alias}_${++count}`),
  });
  return named(alias);
}
