'use client';

import { useInfiniteQuery } from '@tanstack/react-query';
import { CircleAlert } from 'lucide-react';
import { parseAsBoolean, parseAsString, useQueryStates } from 'nuqs';
import { useMemo } from 'react';
import { api } from '@/components/api/client';
import { useCatalog } from '@/components/api/use-catalog';
import { RestrictionBar } from '@/components/restriction/restriction-bar';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Checkbox, Select } from '@/components/ui/input';
import { Link } from '@/components/ui/link';
import { Notice } from '@/components/ui/notice';
import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import { Skeleton } from '@/components/ui/skeleton';
import { ancestors, descendants } from '@/lib/catalog/graph';
import { isAutoPopulated, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import type { Matrix } from '@/lib/jobs/types';
import { rowLink, tableLink } from '@/lib/links';
import { formatValue } from '@/lib/values/format';
import { Cell, cellLooks } from './matrix-cell';
import { jobsKey } from './queries';

/** The tables above some computation, with the likeliest choice first: a manual one that many steps are keyed by. */
function candidatesOf(catalog: Catalog): Table[] {
  const steps = Object.values(catalog.tables).filter(isAutoPopulated);
  const score = (table: Table): number => {
    if (table.tier !== 'manual') return 0;
    const below = descendants(catalog, [table.id]);
    return steps.filter(
      ({ id, primaryKey }) => below.has(id) && table.primaryKey.every((name) => primaryKey.includes(name)),
    ).length;
  };
  return [
    ...ancestors(
      catalog,
      steps.map(({ id }) => id),
    ),
  ]
    .flatMap((id) => catalog.tables[id] ?? [])
    .filter(({ can, primaryKey }) => can.select && primaryKey.length > 0)
    .map((table) => ({ table, score: score(table) }))
    .sort((one, other) => other.score - one.score)
    .map(({ table }) => table);
}

function Heading({ column }: { column: Matrix['columns'][number] }) {
  const renamed = Object.entries(column.attributes).flatMap(([name, as]) => (name === as ? [] : as));
  return (
    <Th className="px-1.5 py-1 text-center">
      <Link href={tableLink(column, 'populate')} className="block hover:underline">
        <span className="block font-normal">{column.schema}</span>
        <span className="text-ink">{column.className}</span>
      </Link>
      {renamed.length > 0 && <span className="block font-normal">as {renamed.join(', ')}</span>}
      {column.assumed && <span className="block font-normal italic">assumed</span>}
    </Th>
  );
}

function Grid({ table, where, failed }: { table: Table; where: string; failed: boolean }) {
  const query = { by: qualifiedName(table), where, failed };
  const { data, error, refetch, hasNextPage, fetchNextPage, isFetchingNextPage } = useInfiniteQuery({
    queryKey: [...jobsKey, 'matrix', query],
    queryFn: ({ signal, pageParam }) =>
      api<Matrix>('/jobs/matrix', { query: { ...query, after: pageParam }, signal }),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
    refetchInterval: ({ state }) => 5000 * (state.data?.pages.length ?? 1),
  });
  if (error) return <ErrorPanel error={error} onRetry={refetch} />;
  const columns = data?.pages[0]?.columns;
  if (!columns) return <Skeleton className="h-96 rounded-lg" />;
  const rows = data.pages.flatMap((page) => page.rows);
  if (columns.length === 0)
    return (
      <EmptyState title={`No step is keyed by ${table.className}`}>
        Choose a table whose key the computed tables inherit.
      </EmptyState>
    );
  if (rows.length === 0)
    return (
      <EmptyState
        title={
          failed
            ? 'No failed key among these rows'
            : where
              ? 'No row matches'
              : `${table.className} has no rows yet`
        }
      />
    );
  return (
    <>
      {columns.map(
        (column, place) =>
          column.problem && (
            <Notice key={place} tone="warning" title={qualifiedName(column)}>
              {column.problem}
            </Notice>
          ),
      )}
      <Card flush>
        <SimpleTable label={`${table.className} against pipeline steps`} className="isolate max-h-[70dvh]">
          <thead>
            <tr>
              <Th className="left-0 z-20 max-w-60 truncate">{table.primaryKey.join(' · ')}</Th>
              {columns.map((column, place) => (
                <Heading key={place} column={column} />
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ key, cells }) => (
              <tr key={JSON.stringify(key)}>
                <th
                  scope="row"
                  className="sticky left-0 max-w-60 truncate border-b bg-surface px-3 text-left font-mono text-xs font-normal"
                >
                  {/* On a phone, the cell that failed may be out of sight. */}
                  {cells.some((cell) => cell?.errors) && (
                    <CircleAlert
                      role="img"
                      aria-label="Has a failed key"
                      className="mr-1 inline size-3.5 text-danger"
                    />
                  )}
                  <Link href={rowLink(table, key)} className="hover:underline">
                    {Object.values(key).map(formatValue).join(' · ')}
                  </Link>
                </th>
                {columns.map((column, place) => (
                  <Td key={place} className="px-1 py-0.5 text-center">
                    <Cell cell={cells[place] ?? null} column={column} rowKey={key} />
                  </Td>
                ))}
              </tr>
            ))}
          </tbody>
        </SimpleTable>
      </Card>
      {hasNextPage && (
        <Button className="self-center" busy={isFetchingNextPage} onClick={() => void fetchNextPage()}>
          Show more rows
        </Button>
      )}
    </>
  );
}

export function MatrixView() {
  const catalog = useCatalog();
  const candidates = useMemo(() => candidatesOf(catalog), [catalog]);
  const [{ by, where, failed }, set] = useQueryStates(
    { by: parseAsString, where: parseAsString.withDefault(''), failed: parseAsBoolean.withDefault(false) },
    { history: 'push' },
  );
  const table = by ? candidates.find((one) => qualifiedName(one) === by) : candidates[0];
  if (candidates.length === 0)
    return (
      <EmptyState title="No imported or computed tables">
        The matrix shows rows against the steps that follow from them.
      </EmptyState>
    );
  return (
    <>
      <div className="flex flex-wrap items-center gap-2">
        <label className="flex min-w-0 items-center gap-2 font-medium whitespace-nowrap">
          Rows of
          <Select
            value={table ? qualifiedName(table) : ''}
            onChange={(event) => void set({ by: event.target.value, where: null })}
            className="h-7 w-auto font-normal"
          >
            {!table && <option value="">Choose a table</option>}
            {candidates
              .map(qualifiedName)
              .sort()
              .map((name) => (
                <option key={name}>{name}</option>
              ))}
          </Select>
        </label>
        <Checkbox
          label="Only with failures"
          checked={failed}
          onChange={(event) => void set({ failed: event.target.checked })}
        />
        <ul aria-label="Legend" className="flex flex-wrap gap-1 sm:ml-auto">
          {Object.entries(cellLooks).map(([word, { Icon, tone }]) => (
            <li key={word} className="flex">
              <Badge tone={tone}>
                <Icon aria-hidden /> {word}
              </Badge>
            </li>
          ))}
        </ul>
      </div>
      {table ? (
        <>
          <RestrictionBar
            table={table}
            where={where}
            onChange={(text) => void set({ by: qualifiedName(table), where: text })}
          />
          <Grid table={table} where={where} failed={failed} />
        </>
      ) : (
        <EmptyState title={`No step follows from ${by}`}>Choose another table.</EmptyState>
      )}
    </>
  );
}
