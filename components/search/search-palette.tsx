import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useEffect, useMemo, useState } from 'react';
import { useCatalogIfLoaded } from '@/components/api/use-catalog';
import { cn } from '@/components/ui/cn';
import { Kbd } from '@/components/ui/kbd';
import { childKeys } from '@/lib/catalog/lookup';
import type { Catalog } from '@/lib/catalog/types';
import { prepareSearch, searchCatalog, type Hit } from '@/lib/search/search';
import { searchGroups, type Extensions, type SearchRow } from './search-rows';

/** Before anything is typed: the tables that most others depend on, and the schemas. */
function startingPoints(catalog: Catalog): Hit[] {
  const uses = (id: string): number => childKeys(catalog, id).length;
  const tables = Object.values(catalog.tables).sort((a, b) => uses(b.id) - uses(a.id));
  return [
    ...tables.map((table): Hit => ({ kind: 'table', table })),
    ...catalog.schemas.map((schema): Hit => ({ kind: 'schema', schema })),
  ];
}

export function SearchPalette({ onLeave }: { onLeave: () => void }) {
  const router = useRouter();
  const catalog = useCatalogIfLoaded();
  const [query, setQuery] = useState('');
  const [extensions, setExtensions] = useState<Extensions>({});
  const [cursor, setCursor] = useState(0);
  useEffect(() => void (catalog && prepareSearch(catalog)), [catalog]);

  const groups = useMemo(() => {
    if (!catalog) return [];
    return searchGroups(
      catalog,
      query.trim() ? searchCatalog(catalog, query) : startingPoints(catalog),
      extensions,
    );
  }, [catalog, query, extensions]);
  // The cursor is a position, so that after "more" it stands on the first row that came.
  const rows = groups.flatMap((group) => group.rows);
  const current = rows[cursor];

  const choose = (row: SearchRow, href = row.href): void => {
    if (!href) return setExtensions({ ...extensions, [row.id]: (extensions[row.id] ?? 0) + 1 });
    onLeave();
    router.push(href);
  };

  return (
    <Command
      label="Search schemas, tables, attributes and comments"
      shouldFilter={false}
      vimBindings={false}
      loop
      value={current?.id ?? ''}
      onValueChange={(id) =>
        setCursor(
          Math.max(
            0,
            rows.findIndex((row) => row.id.trim() === id),
          ),
        )
      }
      onKeyDown={(event) => {
        if (event.key !== 'Enter' || !current || event.nativeEvent.isComposing) return;
        event.preventDefault();
        choose(current, event.shiftKey ? current.diagramHref : current.href);
      }}
    >
      <div className="flex items-center gap-2.5 border-b px-4">
        <Search aria-hidden className="size-4 text-muted" />
        <Command.Input
          autoFocus
          value={query}
          onValueChange={(typed) => {
            setQuery(typed);
            setExtensions({});
            setCursor(0);
          }}
          placeholder="Schema, table, attribute or comment"
          className="h-12 min-w-0 flex-1 bg-transparent text-base outline-none placeholder:text-muted"
        />
      </div>
      <Command.List label="Results" className="max-h-[min(32rem,62dvh)] scroll-py-8 overflow-y-auto px-1.5">
        {groups.map(({ heading, rows: inGroup }) => (
          <Command.Group
            key={heading}
            className="last:pb-1.5"
            heading={<div className="px-2.5 pt-2.5 pb-1 text-xs text-muted">{heading}</div>}
          >
            {inGroup.map((row) => (
              <Command.Item
                key={row.id}
                value={row.id}
                onSelect={() => choose(row)}
                className={cn(
                  'flex h-8 cursor-pointer items-center gap-1.5 rounded-md px-2.5 whitespace-nowrap data-[selected=true]:bg-accent-soft [&_svg]:size-3.5 [&_svg]:shrink-0',
                  row.nested && 'h-7 pl-7.5',
                )}
              >
                {row.label}{' '}
                <span className="min-w-0 flex-1 basis-0 truncate pl-3 text-right text-xs text-muted">
                  {row.detail}
                </span>
              </Command.Item>
            ))}
          </Command.Group>
        ))}
      </Command.List>
      {rows.length === 0 && (
        <p role="status" className="px-4 py-8 text-center wrap-anywhere text-muted">
          {!catalog
            ? 'Waiting for the list of tables…'
            : query.trim()
              ? `Nothing matches “${query}”.`
              : 'This account sees no tables.'}
        </p>
      )}
      <p className="flex gap-4 border-t bg-canvas px-4 py-2 text-xs text-muted max-sm:hidden">
        <span>
          <Kbd>Enter</Kbd> open
        </span>
        <span>
          <Kbd>Shift Enter</Kbd> show on the diagram
        </span>
        <span>
          <Kbd>Esc</Kbd> close
        </span>
      </p>
    </Command>
  );
}
