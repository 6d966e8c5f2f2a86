import { Lock } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Link } from '@/components/ui/link';
import type { Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';

export function NotWritable({ table, reason }: { table: Table; reason: string }) {
  const back = (
    <Button asChild>
      <Link href={tableLink(table)}>Back to the rows</Link>
    </Button>
  );
  return (
    <EmptyState icon={<Lock />} title="Rows cannot be entered here" action={back}>
      {reason}
    </EmptyState>
  );
}
