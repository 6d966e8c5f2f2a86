import type { Metadata } from 'next';
import { HistoryList } from '@/components/history/history-list';
import { Page, PageHeader } from '@/components/ui/page';

export const metadata: Metadata = { title: 'History' };

export default function HistoryPage() {
  return (
    <Page className="max-w-4xl">
      <PageHeader
        title="History"
        description="Who entered, changed, deleted or populated what through Pipedeck, in the tables that you can read."
      />
      <HistoryList />
    </Page>
  );
}
