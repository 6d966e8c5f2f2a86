import { TableProgress } from '@/components/jobs/table-progress';
import { EmptyState } from '@/components/ui/empty-state';
import { isAutoPopulated } from '@/lib/catalog/lookup';
import { pageTable, type TableParams } from '@/lib/http/page';

export default async function Populate({ params }: { params: TableParams }) {
  const { table } = await pageTable(params);
  if (isAutoPopulated(table)) return <TableProgress key={table.id} table={table} />;
  return (
    <EmptyState title={`${table.className} is not populated`}>
      Only imported and computed tables are. A part is filled with its master.
    </EmptyState>
  );
}
