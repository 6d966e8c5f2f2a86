import { randomUUID } from 'node:crypto';
import { RowFailure, RowPage } from '@/components/row/row-page';
import type { Context } from '@/lib/catalog/context';
import type { Table } from '@/lib/catalog/types';
import { AppError, isAppError } from '@/lib/errors';
import { keyParameter } from '@/lib/http/input';
import { fetchRow } from '@/lib/query/rows';
import { parseKey } from '@/lib/values/bind';
import type { Row } from '@/lib/values/types';
import { pageQuery, type TablePageProps } from '../page-query';

async function rowOf(context: Context, table: Table, keyText: string): Promise<Row> {
  const { data } = keyParameter().safeParse(keyText || '{}');
  if (!data)
    throw new AppError('bad_request', 'In the address, key must be a JSON object of attributes and values.');
  return fetchRow(context, table, parseKey(table, data));
}

export default async function OneRow(props: TablePageProps) {
  const { context, basis, parameter } = await pageQuery(props);
  const { table, references } = basis;
  const row = await rowOf(context, table, parameter('key')).catch((error: unknown) => {
    if (isAppError(error)) return error;
    throw error;
  });
  if (isAppError(row)) return <RowFailure table={table} error={row.toJSON()} />;
  return <RowPage {...{ table, references, row }} visit={randomUUID()} />;
}
