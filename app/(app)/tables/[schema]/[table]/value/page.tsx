import { ValueViewer } from '@/components/values/value-viewer';
import { pageTable, type TableParams } from '@/lib/http/page';

export default async function ValuePage({ params }: { params: TableParams }) {
  return <ValueViewer table={(await pageTable(params)).table} />;
}
