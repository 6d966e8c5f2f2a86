import type { Metadata } from 'next';
import { Suspense, type ReactNode } from 'react';
import { PageSkeleton } from '@/components/shell/page-skeleton';
import { TableHeader } from '@/components/shell/table-header';
import { writeAccess } from '@/lib/curation/permissions';
import { pageTable, type TableParams } from '@/lib/http/page';
import { decodeSegment } from '@/lib/links';

export async function generateMetadata({ params }: { params: TableParams }): Promise<Metadata> {
  const { schema, table } = await params;
  return { title: `${decodeSegment(schema)}.${decodeSegment(table)}` };
}

export default async function TableLayout({
  params,
  children,
}: {
  params: TableParams;
  children: ReactNode;
}) {
  const { context, table } = await pageTable(params);
  return (
    <>
      <TableHeader table={table} mayInsert={writeAccess(context, table).insert} />
      <Suspense fallback={<PageSkeleton />}>{children}</Suspense>
    </>
  );
}
