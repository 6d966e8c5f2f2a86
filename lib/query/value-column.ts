import type { Table } from '@/lib/catalog/types';
import { sql, tableName, type Sql } from '@/lib/db/sql';
import type { Db } from '@/lib/db/types';
import { AppError } from '@/lib/errors';

interface ColumnValue {
  table: Table;
  /** The column and the row's condition, with the table called `t`. */
  cell: Sql;
  condition: Sql;
  /** What an earlier query found. */
  size: number;
  head: Buffer;
}

/**
 * A large value as many small rows of one query. As one row it would hold up the request thread while the
 * driver joined it, and could pass max_allowed_packet; with a query for each piece, the server would read
 * all of it each time.
 */
export async function* columnChunks(db: Db, value: ColumnValue, signal?: AbortSignal): AsyncIterable<Uint8Array> {
  const { table, cell, condition, size, head } = value;
  const step = Math.max(2 ** 19, Math.ceil(size / 2000));
  const count = Math.ceil(size / step);
  const numbers = Array.from({ length: count }, (_, n) => sql`SELECT ${n} AS n`);
  const statement =
    db.dialect.name === 'postgres'
      ? // Appending nothing unpacks the stored value, and OFFSET keeps that from happening again for each piece.
        sql`SELECT n, OCTET_LENGTH(v) AS size, SUBSTRING(v, n * ${step} + 1, ${step}) AS piece
            FROM (SELECT ${cell} || ''::bytea AS v FROM ${tableName(table)} AS t WHERE ${condition} OFFSET 0) AS unpacked,
            generate_series(0, (OCTET_LENGTH(v) - 1) / ${step}) AS n`
      : sql`SELECT pieces.n, OCTET_LENGTH(${cell}) AS size, SUBSTRING(${cell}, pieces.n * ${step} + 1, ${step}) AS piece
            FROM ${tableName(table)} AS t STRAIGHT_JOIN (${sql.join(numbers, sql` UNION ALL `)}) AS pieces
            WHERE ${condition}`;

  const changed = new AppError('conflict', 'The value changed while it was being read. Try again.');
  let next = 0;
  type Row = { n: string | number; size: string | number; piece: Buffer };
  for await (const rows of db.stream<Row>(statement, { signal, batchRows: 1 })) {
    for (const row of rows) {
      if (Number(row.n) !== next || Number(row.size) !== size) throw changed;
      if (next++ === 0 && !row.piece.subarray(0, head.length).equals(head.subarray(0, step))) throw changed;
      yield row.piece;
    }
  }
  if (next !== count) throw changed;
}
