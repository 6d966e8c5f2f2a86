'use client';

import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { History, X } from 'lucide-react';
import { parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs';
import { api } from '@/components/api/client';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { cn } from '@/components/ui/cn';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Input, Select } from '@/components/ui/input';
import { Skeleton } from '@/components/ui/skeleton';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import type { HistoryAction, HistoryPage } from '@/lib/curation/history/types';
import { formatKey } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';
import { actionLooks, HistoryItem } from './history-item';

const actions = Object.keys(actionLooks) as HistoryAction[];
const filterParsers = { user: parseAsString, action: parseAsStringLiteral(actions), key: parseAsString };

function keyInWords(key: string): string {
  try {
    return formatKey(JSON.parse(key) as Row);
  } catch {
    return key;
  }
}

/** What was written through Pipedeck: in all tables, in one, or in one row. */
export function HistoryList({ table }: { table?: Table }) {
  const [filter, setFilter] = useQueryStates(filterParsers);
  const query = { ...filter, table: table && qualifiedName(table) };
  const history = useInfiniteQuery({
    queryKey: ['data', 'history', query],
    queryFn: ({ pageParam: after, signal }) =>
      api<HistoryPage>('/history', { query: { ...query, after }, signal }),
    initialPageParam: null as string | null,
    getNextPageParam: ({ next }) => next,
    placeholderData: keepPreviousData,
  });
  const entries = history.data?.pages.flatMap((page) => page.entries);
  const isFiltered = Object.values(filter).some(Boolean);
  const focus = table && filter.key ? { table: table.id, key: filter.key } : undefined;

  return (
    <>
      <div className="flex flex-wrap items-center gap-2">
        <Input
          aria-label="Person"
          placeholder="Any person"
          className="w-40"
          value={filter.user ?? ''}
          onChange={({ target }) => void setFilter({ user: target.value || null })}
        />
        <Select
          aria-label="Action"
          className="w-36"
          value={filter.action ?? ''}
          onChange={({ target }) => void setFilter({ action: (target.value as HistoryAction) || null })}
        >
          <option value="">Any action</option>
          {actions.map((action) => (
            <option key={action} value={action}>
              {actionLooks[action].label}
            </option>
          ))}
        </Select>
        {filter.key && (
          <Button
            className="max-w-full"
            title="Show all rows"
            onClick={() => void setFilter({ key: null }, { history: 'push' })}
          >
            <span className="truncate">Only {keyInWords(filter.key)}</span> <X />
          </Button>
        )}
      </div>
      {history.error && <ErrorPanel error={history.error} onRetry={() => void history.refetch()} />}
      {!entries && !history.error && <Skeleton className="h-48" />}
      {entries && (
        <Card flush className={cn(history.isPlaceholderData && 'opacity-70')}>
          {entries.length > 0 ? (
            <ol aria-label="History">
              {entries.map((entry) => (
                <HistoryItem key={entry.id} entry={entry} focus={focus} />
              ))}
            </ol>
          ) : (
            <EmptyState
              icon={<History />}
              title={
                isFiltered
                  ? 'Nothing in the history matches'
                  : 'Nothing has been written through Pipedeck yet'
              }
              action={isFiltered && <Button onClick={() => void setFilter(null)}>Clear the filters</Button>}
            >
              Entries, edits, deletes and runs appear here. Changes made from Python, MATLAB or SQL do not.
            </EmptyState>
          )}
        </Card>
      )}
      {history.hasNextPage && (
        <Button
          className="self-center"
          busy={history.isFetchingNextPage}
          onClick={() => void history.fetchNextPage()}
        >
          Show older
        </Button>
      )}
    </>
  );
}
