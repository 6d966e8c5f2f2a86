import { EnterManyPage } from '@/components/forms/enter-many-page';
import { pageTable, type TableParams } from '@/lib/http/page';

interface Props {
  params: TableParams;
  searchParams: Promise<{ where?: string }>;
}

export default async function EnterMany({ params, searchParams }: Props) {
  const { table } = await pageTable(params);
  const { where = '' } = await searchParams;
  return <EnterManyPage parent={table} where={where} />;
}
