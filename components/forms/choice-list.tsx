'use client';

import { Plus } from 'lucide-react';
import { useEffect, type ReactNode, type UIEvent } from 'react';
import { cn } from '@/components/ui/cn';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Spinner } from '@/components/ui/spinner';
import type { Table } from '@/lib/catalog/types';
import { describingAttributes } from '@/lib/curation/describing-attributes';
import { formatValue } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';
import type { useChoices } from './use-choices';

export const keySeparator = ' · ';

export function describeRow(table: Table, row: Row): string {
  return describingAttributes(table)
    .filter(({ name }) => row[name] !== null && row[name] !== '')
    .map(({ name }) => `${name}: ${formatValue(row[name])}`)
    .join(keySeparator);
}

export interface ListAction {
  label: string;
  isNew?: boolean;
  run: () => void;
}

interface ChoiceListProps {
  id: string;
  parent: Table;
  choices: ReturnType<typeof useChoices>;
  /** Options that follow the rows. */
  actions: ListAction[];
  active: number;
  onActive: (place: number) => void;
  onPick: (place: number) => void;
  nothingFound: string;
}

export function ChoiceList({
  id,
  parent,
  choices,
  actions,
  active,
  onActive,
  onPick,
  nothingFound,
}: ChoiceListProps) {
  const { query, rows, isCurrent } = choices;
  useEffect(() => {
    document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, active]);

  function loadMore({ currentTarget: list }: UIEvent) {
    const nearEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 200;
    if (nearEnd && query.hasNextPage && !query.isFetching) void query.fetchNextPage();
  }

  const option = (place: number, children: ReactNode) => (
    <div
      key={place}
      id={`${id}-${place}`}
      role="option"
      aria-selected={place === active}
      className="flex min-h-7 cursor-default scroll-mb-16 items-center gap-2 rounded px-2 aria-selected:bg-accent-soft [&_svg]:size-3.5"
      onPointerMove={() => onActive(place)}
      onClick={() => onPick(place)}
    >
      {children}
    </div>
  );

  return (
    <>
      {query.error && <ErrorPanel error={query.error} onRetry={query.refetch} className="m-1" />}
      {!query.error && rows.length === 0 && (
        <p role="status" className="flex items-center gap-2 px-3 py-2 text-muted">
          {isCurrent ? (
            nothingFound
          ) : (
            <>
              <Spinner /> Searching…
            </>
          )}
        </p>
      )}
      <div
        id={id}
        role="listbox"
        aria-label={`Rows of ${parent.className}`}
        aria-busy={!isCurrent}
        className="max-h-72 overflow-y-auto px-1"
        onScroll={loadMore}
      >
        <div role="presentation" className={cn(rows.length > 0 && 'py-1', !isCurrent && 'opacity-60')}>
          {rows.map((row, place) =>
            option(
              place,
              <>
                <span className="max-w-[70%] shrink-0 truncate font-medium">
                  {parent.primaryKey.map((name) => formatValue(row[name])).join(keySeparator)}
                </span>{' '}
                <span className="truncate text-xs text-muted">{describeRow(parent, row)}</span>
              </>,
            ),
          )}
        </div>
        {actions.length > 0 && (
          <div role="presentation" className="sticky bottom-0 border-t bg-surface py-1 text-accent">
            {actions.map(({ label, isNew }, at) =>
              option(
                rows.length + at,
                <>
                  {isNew && <Plus aria-hidden />}
                  {label}
                </>,
              ),
            )}
          </div>
        )}
      </div>
    </>
  );
}
