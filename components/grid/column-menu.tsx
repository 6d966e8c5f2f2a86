import { ArrowDown, ArrowUp, ChartColumn, ChevronDown, EyeOff, ListPlus, Trash2, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { TableQuery } from '@/components/query/use-table-query';
import { Distribution } from '@/components/summary/distribution';
import { groupingBy } from '@/components/summary/overview';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Link } from '@/components/ui/link';
import { menuItemClasses } from '@/components/ui/menu';
import { Popover, PopoverClose, PopoverContent, PopoverTrigger } from '@/components/ui/popover';
import { tableLink } from '@/lib/links';
import { isSortable } from '@/lib/query/ordering-rules';
import { printSort } from '@/lib/query/parameters';
import type { SortTerm } from '@/lib/query/types';
import type { GridColumn } from './grid-table';
import type { Columns } from './use-columns';

interface ColumnMenuProps {
  query: TableQuery;
  sort: SortTerm[];
  columns: Columns;
  column: GridColumn;
}

const itemClasses = cn(menuItemClasses, 'w-full hover:bg-subtle focus-visible:bg-subtle');

function Item({ onClick, children }: { onClick: () => void; children: ReactNode }) {
  return (
    <PopoverClose className={itemClasses} onClick={onClick}>
      {children}
    </PopoverClose>
  );
}

function SortItems({ query, sort, column }: ColumnMenuProps) {
  const others = sort.filter(({ attribute }) => attribute !== column.name);
  const term = (descending: boolean) => ({ attribute: column.name, descending });
  const sortBy = (terms: SortTerm[]) => () => query.change({ sort: printSort(terms) });
  const by = groupingBy(column.attribute);
  return (
    <>
      <Item onClick={sortBy([term(false)])}>
        <ArrowUp /> Sort ascending
      </Item>
      <Item onClick={sortBy([term(true)])}>
        <ArrowDown /> Sort descending
      </Item>
      {others.length < sort.length ? (
        <Item onClick={sortBy(others)}>
          <X /> Do not sort by this
        </Item>
      ) : (
        sort.length > 0 && (
          <Item onClick={sortBy([...sort, term(false)])}>
            <ListPlus /> Then sort by this <span className="ml-auto text-xs text-muted">Shift+click</span>
          </Item>
        )
      )}
      <Link
        className={itemClasses}
        href={tableLink(query.table, 'summary', { where: query.parameters.where, add: query.add, by })}
      >
        <ChartColumn /> Group by this
      </Link>
    </>
  );
}

/** What a column is, how its values are spread, and what can be done with it. */
export function ColumnMenu(props: ColumnMenuProps) {
  const { query, columns, column } = props;
  const { attribute, label, name, source } = column;
  const [open, setOpen] = useState(false);
  return (
    <Popover open={open} onOpenChange={setOpen}>
      <PopoverTrigger asChild>
        <Button
          size="icon"
          variant="ghost"
          aria-label={`About ${label}`}
          className="size-6 opacity-50 group-hover/header:opacity-100 hover:bg-line focus-visible:opacity-100 aria-expanded:bg-line"
        >
          <ChevronDown />
        </Button>
      </PopoverTrigger>
      <PopoverContent aria-label={`About ${label}`} className="w-80 divide-y p-0">
        <div className="px-3 py-2 wrap-anywhere">
          <p className="font-semibold">{name}</p>
          <p className="line-clamp-3 font-mono text-xs text-muted">
            {source ?? `${attribute.declaredType}${attribute.nullable ? ', may be NULL' : ''}`}
          </p>
          {!source && attribute.comment && <p className="mt-1">{attribute.comment}</p>}
        </div>
        {isSortable(attribute) && (
          <div className="p-2">
            <Distribution
              query={query}
              attribute={attribute}
              onRestrict={(where) => {
                setOpen(false);
                query.restrictBy(where);
              }}
            />
          </div>
        )}
        <div className="p-1">
          {isSortable(attribute) && <SortItems {...props} />}
          {columns.shown.length > 1 && (
            <Item onClick={() => columns.hide(name)}>
              <EyeOff /> Hide
            </Item>
          )}
          {source && (
            <Item onClick={() => columns.remove(name)}>
              <Trash2 /> Remove this column
            </Item>
          )}
        </div>
      </PopoverContent>
    </Popover>
  );
}
