import { SummaryPage } from '@/components/summary/summary-page';
import { pageQuery, type TablePageProps } from '../page-query';

export default async function Summary(props: TablePageProps) {
  const { basis } = await pageQuery(props);
  return <SummaryPage key={basis.table.id} basis={basis} />;
}
