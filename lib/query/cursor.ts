import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Table } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';
import type { Scalar } from '@/lib/values/types';
import type { Ordering } from './ordering';

const contents = z.tuple([z.string()], z.union([z.string(), z.number(), z.boolean(), z.null()]));

export interface Cursors {
  write(marks: Scalar[]): string;
  read(cursor: string): Scalar[];
}

/** A cursor holds a row's sort values, or its position where there is no key, and fits one table and order. */
export function cursorsOf(table: Table, { terms, unique }: Ordering): Cursors {
  const order = JSON.stringify([table.id, terms.map((term) => [term.attribute.name, term.descending])]);
  const stamp = createHash('sha256').update(order).digest('base64url').slice(0, 6);
  const fits = (marks: Scalar[]): boolean =>
    unique ? marks.length === terms.length : Number.isSafeInteger(marks[0]) && Number(marks[0]) >= 0;
  return {
    write: (marks) => Buffer.from(JSON.stringify([stamp, ...marks])).toString('base64url'),
    read(cursor) {
      const [found, ...marks] = decode(cursor) ?? [];
      if (found === stamp && fits(marks)) return marks;
      throw new AppError(
        'bad_request',
        'This cursor is damaged, or belongs to another table or sort order. Start again from the first page.',
      );
    },
  };
}

function decode(cursor: string): z.output<typeof contents> | undefined {
  try {
    return contents.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    return undefined;
  }
}
