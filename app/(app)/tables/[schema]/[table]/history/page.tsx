import { HistoryList } from '@/components/history/history-list';
import { Page } from '@/components/ui/page';
import { pageTable, type TableParams } from '@/lib/http/page';

export default async function TableHistoryPage({ params }: { params: TableParams }) {
  const { table } = await pageTable(params);
  return (
    <Page className="max-w-4xl">
      <HistoryList table={table} />
    </Page>
  );
}
