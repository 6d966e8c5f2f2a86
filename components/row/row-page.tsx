'use client';

import { useQuery } from '@tanstack/react-query';
import { History } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { Suspense } from 'react';
import { RowActions } from '@/components/edit/row-actions';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Link } from '@/components/ui/link';
import { Page } from '@/components/ui/page';
import { Skeleton } from '@/components/ui/skeleton';
import { ValueText } from '@/components/ui/value-text';
import type { Table } from '@/lib/catalog/types';
import { isAppError } from '@/lib/errors';
import { rowsLink, tableLink } from '@/lib/links';
import { keyRestriction } from '@/lib/query/restriction/build';
import { keyOf } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';
import { ContextButton } from './context-button';
import { OnwardActions } from './onward-actions';
import type { References } from './references';
import { rowQuery } from './row-query';
import { Downstream, Lineage, Parts, Upstream } from './row-relatives';
import { RowValues } from './row-values';

interface RowPageProps {
  table: Table;
  references: References;
  row: Row;
  /** Differs each time that the server draws the page, so that its row is not passed over for an older one. */
  visit: string;
}

export function RowFailure({ table, error }: { table: Table; error: unknown }) {
  return (
    <Page>
      <ErrorPanel
        title="This row cannot be shown"
        error={error}
        action={
          <Button asChild size="sm">
            <Link href={rowsLink(table)}>All rows of {table.className}</Link>
          </Button>
        }
      />
    </Page>
  );
}

export function RowPage({ table, references, row: sent, visit }: RowPageProps) {
  const router = useRouter();
  const rowKey = keyOf(table, sent);
  const options = rowQuery('row', table, rowKey);
  const { data, error, refetch } = useQuery({
    ...options,
    queryKey: [...options.queryKey, visit],
    initialData: { row: sent },
  });
  // Asked for at once: the lists that show them wait for the catalog.
  useQuery(rowQuery('upstream', table, rowKey));
  useQuery(rowQuery('downstream', table, rowKey));
  if (isAppError(error, 'not_found')) return <RowFailure table={table} error={error} />;
  const { row } = data;
  const address = { table, rowKey };

  return (
    <Page className="max-w-7xl sm:p-4">
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
        <h2 className="mr-auto flex min-w-0 flex-wrap gap-x-5">
          {table.primaryKey.map((name) => (
            <span key={name} className="min-w-0">
              <span className="block text-xs text-muted">{name}</span>{' '}
              <ValueText value={row[name]} className="text-base font-semibold wrap-anywhere" />{' '}
            </span>
          ))}
          {table.primaryKey.length === 0 && 'The only row'}
        </h2>
        <div className="flex flex-wrap gap-1.5">
          <ContextButton {...address} />
          <Suspense>
            <OnwardActions {...address} where={keyRestriction(rowKey)} />
          </Suspense>
          <RowActions table={table} rows={[row]} onDeleted={() => router.replace(rowsLink(table))} />
          <Button asChild size="sm">
            <Link
              href={tableLink(table, 'history', { key: JSON.stringify(rowKey) })}
              aria-label="History of this row"
            >
              <History /> History
            </Link>
          </Button>
        </div>
      </div>
      {error && <ErrorPanel title="The values below may be out of date" error={error} onRetry={refetch} />}
      <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
        <div className="flex min-w-0 flex-col gap-4">
          <Card flush title="Values">
            <RowValues {...{ table, references, row }} />
          </Card>
          <Suspense fallback={<Skeleton className="h-64" />}>
            <Parts {...address} />
            <Lineage {...address} />
          </Suspense>
        </div>
        <div className="flex min-w-0 flex-col gap-4">
          <Suspense fallback={<Skeleton className="h-64" />}>
            <Upstream {...address} />
            <Downstream {...address} />
          </Suspense>
        </div>
      </div>
    </Page>
  );
}
