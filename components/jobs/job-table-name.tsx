'use client';

import { TableName } from '@/components/ui/table-name';
import type { NamedTable } from '@/lib/jobs/types';
import { tableLink } from '@/lib/links';

/** Leads to the table's progress, unless told otherwise. */
export function JobTableName({
  table,
  href = tableLink(table, 'populate'),
}: {
  table: NamedTable;
  href?: string | null;
}) {
  return (
    <TableName
      table={{ ...table, tier: table.name.startsWith('__') ? 'computed' : 'imported' }}
      href={href}
    />
  );
}
