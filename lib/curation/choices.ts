import type { Context } from '@/lib/catalog/context';
import { keyAttributes } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { and, column, or, sql, type Sql } from '@/lib/db/sql';
import { fetchRows } from '@/lib/query/rows';
import { bindValue } from '@/lib/values/bind';
import { parseValue } from '@/lib/values/parse';
import type { Row } from '@/lib/values/types';
import { describingAttributes } from './describing-attributes';

const pageSize = 30;
const mostWords = 8;

export interface ChoicesRequest {
  search?: string;
  where?: string;
  after?: string;
}

export interface Choices {
  rows: Row[];
  /** This many rows at the start have the words searched for as their key, or as part of it. */
  exact: number;
  next: string | null;
}

/** Rows to pick a parent from: those in which every word occurs, in the key or a describing attribute. */
export async function findChoices(
  context: Context,
  table: Table,
  { search = '', where, after }: ChoicesRequest,
  signal?: AbortSignal,
): Promise<Choices> {
  const { dialect } = context.db;
  const key = keyAttributes(table);
  const shown = [...key, ...describingAttributes(table)];
  const words = search
    .split(/[\s·]+/)
    .filter(Boolean)
    .slice(0, mostWords);
  const page = async (condition?: (alias: string) => Sql, cursor?: string) => {
    const found = await fetchRows(
      context,
      table,
      { where, after: cursor, limit: pageSize },
      { signal, condition },
    );
    const rows = found.rows.map((row) =>
      Object.fromEntries(shown.map(({ name }) => [name, row[name] ?? null])),
    );
    return { rows, next: found.next };
  };
  if (words.length === 0) return { ...(await page(undefined, after)), exact: 0 };

  const equalsKey = (alias: string, text: string) =>
    or(key.flatMap((attribute) => equals(dialect, attribute, alias, text)));
  const isExact = (alias: string) =>
    or([equalsKey(alias, search.trim()), and(words.map((word) => equalsKey(alias, word)))]);
  const matches = (alias: string) =>
    and(
      words.map((word) =>
        or(
          shown.flatMap((attribute) => [
            contains(dialect, attribute, alias, word),
            ...equals(dialect, attribute, alias, word),
          ]),
        ),
      ),
    );

  // Typing 12 should give cage 12 before 112. Exact rows lead the first page, unless there are pages of them.
  const exact = await page(isExact);
  if (exact.next !== null) return { ...(await page(matches, after)), exact: 0 };
  const others = await page((alias) => sql`${matches(alias)} AND NOT ${isExact(alias)}`, after);
  const first = after ? [] : exact.rows;
  return { rows: [...first, ...others.rows], exact: first.length, next: others.next };
}

function equals(dialect: Dialect, attribute: Attribute, alias: string, text: string): Sql[] {
  try {
    return [
      sql`${column(attribute.name, alias)} = ${bindValue(dialect, attribute, parseValue(attribute, text))}`,
    ];
  } catch {
    return [];
  }
}

function contains(dialect: Dialect, attribute: Attribute, alias: string, word: string): Sql {
  const source = column(attribute.name, alias);
  const pattern = (text: string) => `%${text.replace(/[!%_]/g, '!$&')}%`;
  if (dialect.name === 'postgres') return sql`CAST(${source} AS text) ILIKE ${pattern(word)} ESCAPE '!'`;
  if (attribute.type.kind === 'uuid' && attribute.sqlType !== 'uuid')
    return sql`HEX(${source}) LIKE ${pattern(word.replace(/(?<=.)-/g, '').toUpperCase())} ESCAPE '!'`;
  // Converted, since a column's own character set may lack a letter of the word, or tell case apart.
  return sql`CONVERT(${source} USING utf8mb4) COLLATE utf8mb4_general_ci LIKE ${pattern(word)} ESCAPE '!'`;
}
