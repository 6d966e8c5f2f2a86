'use client';

import { useQuery } from '@tanstack/react-query';
import { Play } from 'lucide-react';
import { api } from '@/components/api/client';
import { Button } from '@/components/ui/button';
import { Link } from '@/components/ui/link';
import { isAutoPopulated } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import type { NamedTable } from '@/lib/jobs/types';
import { tableLink } from '@/lib/links';

/** `allowed` is whether this account can start a run of the table; undefined until that is known. */
export function useCanPopulate(table: Table | undefined) {
  const possible = !!table && isAutoPopulated(table) && table.can.insert;
  const { data, error, refetch } = useQuery({
    queryKey: ['runnable-tables'],
    queryFn: ({ signal }) => api<{ tables: NamedTable[] }>('/runnable-tables', { signal }),
    staleTime: 60_000,
    enabled: possible,
  });
  const allowed =
    possible && data?.tables.some(({ schema, name }) => schema === table.schema && name === table.name);
  return { allowed, error, refetch };
}

interface Props {
  table: Table;
  where?: string;
  variant?: 'primary' | 'secondary' | 'ghost';
}

/** Leads to the table's Populate page; nothing where this account cannot populate it. */
export function PopulateButton({ table, where, variant = 'secondary' }: Props) {
  if (!useCanPopulate(table).allowed) return null;
  return (
    <Button asChild variant={variant} size="sm">
      <Link href={tableLink(table, 'populate', { where })} aria-label={`Populate ${table.className}`}>
        <Play aria-hidden /> Populate
      </Link>
    </Button>
  );
}
