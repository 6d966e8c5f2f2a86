import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { Check, Minus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCatalog } from '@/components/api/use-catalog';
import { MiniDiagram } from '@/components/diagram/mini-diagram';
import { Card } from '@/components/ui/card';
import { cn } from '@/components/ui/cn';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Link } from '@/components/ui/link';
import { ProgressBar } from '@/components/ui/progress-bar';
import { Skeleton } from '@/components/ui/skeleton';
import { TableName } from '@/components/ui/table-name';
import { isAutoPopulated } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { formatCount, plural } from '@/lib/format';
import { rowLink, rowsLink } from '@/lib/links';
import type { RelatedTable, UpstreamResponse } from '@/lib/query/types';
import { formatKey, formatValue, keyOf } from '@/lib/values/format';
import type { RowKey } from '@/lib/values/types';
import { ParentLink } from './parent-link';
import { PartRows } from './row-parts';
import { rowQuery } from './row-query';

export interface RowAddress {
  table: Table;
  rowKey: RowKey;
}

type Known<Related> = Related & { source: Table };

const rowsNamed = 4;
/** A diagram of more would be too small to read; the lists have them all. */
const mostDrawn = 60;
const line = 'flex min-h-8 items-center justify-between gap-x-4 px-3';

function known<Related extends RelatedTable>(catalog: Catalog, tables: Related[] = []): Known<Related>[] {
  return tables.flatMap((related) => {
    const source = catalog.tables[related.table];
    return source ? [{ ...related, source }] : [];
  });
}

function Listing({ query, none, children }: { query: UseQueryResult; none: string; children: ReactNode[] }) {
  if (query.error) return <ErrorPanel className="m-3" error={query.error} onRetry={query.refetch} />;
  if (!query.data) return <Skeleton className="m-3 h-24" />;
  return children.length > 0 ? (
    <ul className="divide-y">{children}</ul>
  ) : (
    <p className="px-3 py-2 text-muted">{none}</p>
  );
}

function NotCounted({ related }: { related: RelatedTable }) {
  return (
    <span title={related.error?.message} className="truncate text-xs text-danger">
      Not counted: {related.error?.message}
    </span>
  );
}

function UpstreamLine({ related }: { related: Known<UpstreamResponse['tables'][number]> }) {
  const { source, rows, count, where } = related;
  const more = (count ?? 0) - Math.min(rows.length, rowsNamed);
  return (
    <li className={line}>
      <TableName table={source} href={rowsLink(source, where)} className="shrink-0" />
      <div className="flex min-w-0 flex-col items-end py-1.5 *:max-w-full">
        {rows.slice(0, rowsNamed).map((row) => {
          const key = keyOf(source, row);
          return (
            <ParentLink key={formatKey(key)} table={source} rowKey={key}>
              {Object.values(key).map(formatValue).join(' · ') || 'its row'}
            </ParentLink>
          );
        })}
        {count === null && <NotCounted related={related} />}
        {count === 0 && <span className="text-muted">none</span>}
        {more > 0 && (
          <Link href={rowsLink(source, where)} className="text-muted hover:underline">
            and {formatCount(more)} more
          </Link>
        )}
      </div>
    </li>
  );
}

export function Upstream({ table, rowKey }: RowAddress) {
  const catalog = useCatalog();
  const query = useQuery(rowQuery('upstream', table, rowKey));
  return (
    <Card
      flush
      title="Upstream"
      actions={<span className="text-xs text-muted">where this row came from</span>}
    >
      <Listing query={query} none="This row refers to no other.">
        {known(catalog, query.data?.tables).map((related) => (
          <UpstreamLine key={related.table} related={related} />
        ))}
      </Listing>
    </Card>
  );
}

export function Downstream({ table, rowKey }: RowAddress) {
  const catalog = useCatalog();
  const query = useQuery(rowQuery('downstream', table, rowKey));
  const tables = known(catalog, query.data?.tables).filter(({ source }) => source.master !== table.id);
  const steps = tables.filter(({ source }) => isAutoPopulated(source));
  const reached = steps.filter(({ count }) => count).length;
  const progress = steps.length > 0 && (
    <>
      <span className="text-xs text-muted">
        has reached {reached} of {plural(steps.length, 'populated table')}
      </span>
      <ProgressBar
        label="Populated tables reached"
        className="w-16"
        tone="success"
        value={reached}
        max={steps.length}
      />
    </>
  );
  return (
    <Card flush title="Downstream" actions={progress}>
      <Listing query={query} none="No other table depends on this one.">
        {tables.map((related) => {
          const { source, count, where } = related;
          return (
            <li key={source.id}>
              <Link
                href={rowsLink(source, where)}
                className={cn(line, '-outline-offset-2 hover:bg-subtle', count === 0 && 'text-muted')}
              >
                <TableName
                  table={source}
                  href={null}
                  hideSchema={!!source.master}
                  className={cn(source.master && 'pl-5')}
                />
                {count === null ? (
                  <NotCounted related={related} />
                ) : (
                  <span className="flex shrink-0 items-center gap-2 tabular-nums">
                    {count === 0 ? 'none' : plural(count, 'row')}
                    {count === 0 ? (
                      <Minus aria-hidden className="size-3.5 text-line-strong" />
                    ) : (
                      <Check aria-hidden className="size-3.5 text-success" />
                    )}
                  </span>
                )}
              </Link>
            </li>
          );
        })}
      </Listing>
    </Card>
  );
}

export function Parts({ table, rowKey }: RowAddress) {
  const catalog = useCatalog();
  const { data } = useQuery(rowQuery('downstream', table, rowKey));
  return known(catalog, data?.tables)
    .filter(({ source }) => source.master === table.id)
    .map((related) => (
      <PartRows
        key={related.table}
        catalog={catalog}
        master={table}
        part={related.source}
        related={related}
      />
    ));
}

export function Lineage({ table, rowKey }: RowAddress) {
  const upstream = useQuery(rowQuery('upstream', table, rowKey));
  const downstream = useQuery(rowQuery('downstream', table, rowKey));
  if (upstream.isPending || downstream.isPending) return <Skeleton className="h-64" />;
  const above = upstream.data?.tables.filter(({ count }) => count !== 0) ?? [];
  const all: RelatedTable[] = [...above.slice(0, mostDrawn / 3), ...(downstream.data?.tables ?? [])];
  const drawn = all.slice(0, mostDrawn);
  if (drawn.length === 0) return null;
  const isPartial = drawn.length < above.length + (downstream.data?.tables.length ?? 0);
  return (
    <Card
      title="In the pipeline"
      actions={
        <span className="text-xs text-muted">
          {isPartial ? `the nearest ${drawn.length} tables` : 'related rows in each table'}
        </span>
      }
    >
      <MiniDiagram
        tables={[...new Set([table.id, ...drawn.map((related) => related.table)])]}
        focus={table.id}
        badges={Object.fromEntries(
          drawn.map(({ table: id, count }) => [id, count === null ? '?' : formatCount(count)]),
        )}
        hrefOf={(id, other) =>
          id === table.id
            ? rowLink(table, rowKey)
            : rowsLink(other, drawn.find((related) => related.table === id)?.where)
        }
      />
    </Card>
  );
}
