import { ValueComparison } from '@/components/values/value-comparison';
import { pageTable, type TableParams } from '@/lib/http/page';

export default async function ComparePage({ params }: { params: TableParams }) {
  return <ValueComparison table={(await pageTable(params)).table} />;
}
