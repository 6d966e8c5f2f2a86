import { randomUUID } from 'node:crypto';
import { listingOf } from '@/components/grid/first-page';
import { TableBrowser } from '@/components/grid/table-browser';
import { isAppError } from '@/lib/errors';
import { allOf } from '@/lib/query/restriction/build';
import { fetchRows } from '@/lib/query/rows';
import { pageQuery, type TablePageProps } from './page-query';

/** Past this the page is sent without rows, so that a slow query can be seen, changed and stopped. */
const longestWaitMs = 1500;

export default async function RowsPage(props: TablePageProps) {
  const { context, basis, parameter } = await pageQuery(props);
  const { table, add, contextWhere } = basis;
  const query = { where: allOf(contextWhere, parameter('where')), add, sort: parameter('sort') };
  const signal = AbortSignal.timeout(longestWaitMs);
  const page = await fetchRows(context, table, { ...query, json: 'text' }, { signal }).catch(
    (error: unknown) => {
      if (isAppError(error) || signal.aborted) return null;
      throw error;
    },
  );
  return (
    <TableBrowser
      key={table.id}
      basis={basis}
      first={{ visit: randomUUID(), listing: listingOf(table, query), page }}
    />
  );
}
