import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import type { Table } from '@/lib/catalog/types';
import { formatBytes, formatEstimate } from '@/lib/format';
import { tableLink } from '@/lib/links';
import type { EstimateResponse } from '@/lib/query/types';

export function TableSize({ table }: { table: Table }) {
  // The browser's catalog is fetched again only when the structure changes, so its estimate grows old.
  const { data } = useQuery({
    queryKey: ['data', 'table-estimate', table.id],
    queryFn: ({ signal }) => api<EstimateResponse>(tableLink(table, 'estimate'), { signal }),
    enabled: table.can.select,
  });
  const rows = data?.estimate ?? table.rowEstimate;
  const parts = [
    rows !== null && `${formatEstimate(rows)} rows`,
    table.bytes !== null && formatBytes(table.bytes),
  ];
  return <span title="As the database server estimates them">{parts.filter(Boolean).join(' · ')}</span>;
}
