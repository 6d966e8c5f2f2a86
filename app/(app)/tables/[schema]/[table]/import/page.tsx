import { NotWritable } from '@/components/forms/not-writable';
import { ImportPage } from '@/components/import/import-page';
import { writeRefusal } from '@/lib/curation/permissions';
import { pageTable, type TableParams } from '@/lib/http/page';

export default async function Import({ params }: { params: TableParams }) {
  const { context, table } = await pageTable(params);
  const refusal = writeRefusal(context, table, 'insert');
  return refusal ? <NotWritable table={table} reason={refusal} /> : <ImportPage table={table} />;
}
