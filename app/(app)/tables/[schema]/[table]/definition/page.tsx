import { DefinitionPage } from '@/components/diagram/definition-page';
import { pageTable, type TableParams } from '@/lib/http/page';

export default async function Page({ params }: { params: TableParams }) {
  const { table } = await pageTable(params);
  return <DefinitionPage id={table.id} />;
}
