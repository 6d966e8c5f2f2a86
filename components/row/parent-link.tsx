import { useQuery } from '@tanstack/react-query';
import { HoverCard } from 'radix-ui';
import type { ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { Link } from '@/components/ui/link';
import { floatingClasses } from '@/components/ui/popover';
import { Skeleton } from '@/components/ui/skeleton';
import { TableName } from '@/components/ui/table-name';
import { ValueText } from '@/components/ui/value-text';
import type { Table } from '@/lib/catalog/types';
import { rowLink } from '@/lib/links';
import type { RowKey } from '@/lib/values/types';
import { rowQuery } from './row-query';

const mostAttributes = 14;

function Preview({ table, rowKey }: { table: Table; rowKey: RowKey }) {
  const { data, error } = useQuery(rowQuery('row', table, rowKey));
  const left = table.attributes.length - mostAttributes;
  return (
    <>
      <div className="border-b px-3 py-2">
        <TableName table={table} href={rowLink(table, rowKey)} />
      </div>
      {error ? (
        <p className="px-3 py-2 text-danger">{error.message}</p>
      ) : (
        <dl className="grid grid-cols-[auto_1fr] items-center gap-x-4 gap-y-0.5 px-3 py-2">
          {table.attributes.slice(0, mostAttributes).map(({ name }) => (
            <div key={name} className="contents">
              <dt className="text-muted">{name}</dt>
              <dd className="truncate">
                {data ? <ValueText value={data.row[name]} /> : <Skeleton className="h-3 w-24" />}
              </dd>
            </div>
          ))}
        </dl>
      )}
      {left > 0 && <p className="px-3 pb-2 text-xs text-muted">and {left} more on its page</p>}
    </>
  );
}

interface ParentLinkProps {
  table: Table;
  rowKey: RowKey;
  tabIndex?: number;
  children: ReactNode;
}

/** Leads to the row that a foreign key names, and shows it while pointed at. */
export function ParentLink({ table, rowKey, tabIndex, children }: ParentLinkProps) {
  return (
    <HoverCard.Root openDelay={350} closeDelay={100}>
      <HoverCard.Trigger asChild>
        <Link
          href={rowLink(table, rowKey)}
          tabIndex={tabIndex}
          draggable={false}
          className="truncate text-accent underline-offset-2 hover:underline"
        >
          {children}
        </Link>
      </HoverCard.Trigger>
      <HoverCard.Portal>
        <HoverCard.Content
          role="tooltip"
          side="right"
          align="start"
          sideOffset={12}
          collisionPadding={8}
          // React would pass it on to the cell, which would begin a selection.
          onMouseDown={(event) => event.stopPropagation()}
          className={cn(floatingClasses, 'max-w-96 min-w-60')}
        >
          <Preview table={table} rowKey={rowKey} />
        </HoverCard.Content>
      </HoverCard.Portal>
    </HoverCard.Root>
  );
}
