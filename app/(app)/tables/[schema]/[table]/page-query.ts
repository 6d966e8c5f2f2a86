import { cookies } from 'next/headers';
import { basisOf } from '@/components/query/basis';
import { contextCookie, readContext } from '@/components/row/context-cookie';
import { pageTable, type TableParams } from '@/lib/http/page';

export interface TablePageProps {
  params: TableParams;
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

/** What the address and the context row ask of a table. */
export async function pageQuery({ params, searchParams }: TablePageProps) {
  const { context, table } = await pageTable(params);
  const search = await searchParams;
  // Of a repeated parameter the first counts, as it does in the browser.
  const parameter = (name: string): string => [search[name]].flat()[0] ?? '';
  const contextRow = readContext(context.db.account.user, (await cookies()).get(contextCookie)?.value);
  return { context, parameter, basis: basisOf(context.catalog, table, parameter('add'), contextRow) };
}
