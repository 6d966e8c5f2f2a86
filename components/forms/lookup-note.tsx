import { Notice } from '@/components/ui/notice';
import type { Table } from '@/lib/catalog/types';

export function LookupNote({ table }: { table: Table }) {
  if (table.tier !== 'lookup') return null;
  return (
    <Notice>
      The rows of a lookup table may also be declared in the pipeline’s code, as its{' '}
      <code className="font-mono">contents</code>. A row entered here is not added to that code.
    </Notice>
  );
}
