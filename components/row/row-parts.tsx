import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { Card } from '@/components/ui/card';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Link } from '@/components/ui/link';
import { Skeleton } from '@/components/ui/skeleton';
import { TableName } from '@/components/ui/table-name';
import type { Catalog, Table } from '@/lib/catalog/types';
import { plural } from '@/lib/format';
import { rowsLink, tableLink } from '@/lib/links';
import type { RelatedTable, RowsResponse } from '@/lib/query/types';
import { referencesOf } from './references';
import { RowsTable } from './rows-table';

const rowsShown = 8;

interface PartProps {
  catalog: Catalog;
  master: Table;
  part: Table;
  related: RelatedTable;
}

/** The first rows of one part table that belong to a master row. */
export function PartRows({ catalog, master, part, related: { where, count } }: PartProps) {
  const { data, error, refetch } = useQuery({
    queryKey: ['data', 'part-rows', part.id, where],
    queryFn: ({ signal }) =>
      api<RowsResponse>(tableLink(part, 'rows'), {
        query: { where, limit: rowsShown, json: 'text' },
        signal,
      }),
  });
  const own = part.attributes.filter(({ name }) => !master.primaryKey.includes(name));
  const columns = (own.length > 0 ? own : part.attributes).map((attribute) => ({
    attribute,
    label: attribute.name,
  }));
  const href = rowsLink(part, where);
  return (
    <Card
      flush
      title={<TableName table={part} href={href} hideSchema />}
      actions={
        <Link href={href} className="text-accent hover:underline">
          {count === null
            ? 'All rows'
            : count > rowsShown
              ? `All ${plural(count, 'row')}`
              : plural(count, 'row')}
        </Link>
      }
    >
      {error ? (
        <ErrorPanel className="m-3" error={error} onRetry={refetch} />
      ) : !data ? (
        <Skeleton className="m-3" style={{ height: 32 * Math.min(count ?? 1, rowsShown) + 8 }} />
      ) : data.rows.length === 0 ? (
        <p className="px-3 py-2 text-muted">No rows for this {master.className}.</p>
      ) : (
        <RowsTable
          label={`Rows of ${part.className}`}
          table={part}
          references={referencesOf(catalog, part)}
          rows={data.rows}
          columns={columns}
        />
      )}
    </Card>
  );
}
