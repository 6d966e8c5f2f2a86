import { useQueryClient } from '@tanstack/react-query';
import { ArrowDownToLine, ArrowUpToLine, Keyboard, RotateCw, X } from 'lucide-react';
import type { TableQuery } from '@/components/query/use-table-query';
import { Button } from '@/components/ui/button';
import { Kbd } from '@/components/ui/kbd';
import { Popover, PopoverContent, PopoverTrigger } from '@/components/ui/popover';
import { Spinner } from '@/components/ui/spinner';
import { formatCount, formatEstimate, plural } from '@/lib/format';
import type { SortTerm } from '@/lib/query/types';
import type { Count } from './use-count';
import type { Rows } from './use-rows';

const shortcuts = [
  ['Arrows', 'Move; with Shift, select cells'],
  ['Enter', 'Show the row in full'],
  ['Shift Enter', 'Open the row’s page'],
  ['Space', 'Select the row'],
  ['F', 'Keep rows with this value'],
  ['M', 'Menu of the cell, as on a right click'],
  ['Ctrl C', 'Copy the selected cells'],
  ['Esc', 'Clear the selection'],
];

function countText(rows: Rows, count: Count): string {
  if (count.exact !== null) return plural(count.exact, 'row');
  if (!rows.isSettled) return '';
  if (count.estimate !== null) return `${formatEstimate(count.estimate)} rows (estimate)`;
  return `More than ${plural(rows.rows.length, 'row')}`;
}

interface StatusBarProps {
  query: TableQuery;
  sort: SortTerm[];
  rows: Rows;
  count: Count;
}

export function StatusBar({ query, sort, rows, count }: StatusBarProps) {
  const client = useQueryClient();
  const scope = [
    query.parameters.where && 'restricted',
    query.contextWhere !== null && 'in the context',
  ].filter(Boolean);
  const small = 'h-6 px-1.5 text-xs font-normal';
  return (
    <div className="flex h-8 shrink-0 items-center gap-2 border-t bg-canvas pr-1.5 pl-3 text-xs whitespace-nowrap text-muted">
      <span role="status" aria-label="Number of rows" className="font-medium text-ink tabular-nums">
        {countText(rows, count)}
      </span>
      {rows.isSettled && scope.length > 0 && <span className="max-sm:hidden">{scope.join(', ')}</span>}
      {count.error && (
        <Button
          size="sm"
          variant="ghost"
          className={`${small} min-w-0 shrink text-danger`}
          title={count.error.message}
          onClick={count.retry}
        >
          <span className="truncate">Not counted: {count.error.message}</span> Count again
        </Button>
      )}
      {sort.length > 0 && (
        <Button
          size="sm"
          variant="ghost"
          className={`${small} min-w-0 shrink`}
          title="Clear the sort"
          onClick={() => query.change({ sort: '' })}
        >
          <span className="truncate">
            sorted by{' '}
            {sort.map(({ attribute, descending }) => attribute + (descending ? ' ↓' : ' ↑')).join(', ')}
          </span>
          <X />
        </Button>
      )}
      {rows.isFetching && !rows.isSettled && (
        <>
          <Spinner label="Asking the database" />
          <Button size="sm" variant="ghost" className={small} onClick={rows.stop}>
            Stop
          </Button>
        </>
      )}
      <span className="mr-auto" />
      {rows.isSettled && (!rows.isComplete || rows.fromEnd) && (
        <>
          <span className="tabular-nums max-sm:hidden">
            {rows.fromEnd ? 'last' : 'first'} {formatCount(rows.rows.length)} loaded
          </span>
          <Button size="sm" variant="ghost" className={small} onClick={() => rows.setFromEnd(!rows.fromEnd)}>
            {rows.fromEnd ? <ArrowUpToLine /> : <ArrowDownToLine />}
            {rows.fromEnd ? 'Go to the start' : 'Go to the end'}
          </Button>
        </>
      )}
      <Button
        size="icon"
        variant="ghost"
        className="size-6"
        aria-label="Refresh"
        title="Refresh"
        onClick={() => client.invalidateQueries({ queryKey: ['data'] })}
      >
        {rows.isFetching && rows.isSettled ? <Spinner /> : <RotateCw />}
      </Button>
      <Popover>
        <PopoverTrigger asChild>
          <Button
            size="icon"
            variant="ghost"
            className="size-6 max-sm:hidden"
            aria-label="Keyboard shortcuts"
            title="Keyboard shortcuts"
          >
            <Keyboard />
          </Button>
        </PopoverTrigger>
        <PopoverContent aria-label="Keyboard shortcuts" align="end">
          <dl className="grid grid-cols-[auto_auto] gap-x-3 gap-y-1">
            {shortcuts.map(([keys, meaning]) => (
              <div key={keys} className="contents">
                <dt className="text-right">
                  <Kbd>{keys}</Kbd>
                </dt>
                <dd>{meaning}</dd>
              </div>
            ))}
          </dl>
        </PopoverContent>
      </Popover>
    </div>
  );
}
