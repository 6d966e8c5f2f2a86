import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Bookmark, ChartColumn, Table2 } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { api } from '@/components/api/client';
import { standaloneParameters, type TableQuery } from '@/components/query/use-table-query';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Checkbox, Field, Input } from '@/components/ui/input';
import { Link } from '@/components/ui/link';
import { menuItemClasses } from '@/components/ui/menu';
import { Popover, PopoverContent, PopoverTrigger } from '@/components/ui/popover';
import { qualifiedName } from '@/lib/catalog/lookup';
import { withParameters } from '@/lib/links';
import type { SavedView, SavedViewInput } from '@/lib/query/types';
import { useViews, viewLink, viewsKey } from './use-views';

interface SaveViewProps {
  query: TableQuery;
  page: SavedView['page'];
}

function SaveViewPanel({ query, page, onDone }: SaveViewProps & { onDone: () => void }) {
  const client = useQueryClient();
  const { table } = query;
  const saved = useViews().data?.filter((view) => view.table === table.id) ?? [];
  const [name, setName] = useState('');
  const [choices, setChoices] = useState<Partial<SavedViewInput>>({});
  const replaced = saved.find((view) => view.mine && view.page === page && view.name === name.trim());
  const { shared = replaced?.shared ?? false, pinned = replaced?.pinned ?? false } = choices;

  const save = useMutation({
    mutationFn() {
      const search = withParameters('', standaloneParameters(query)).slice(1);
      const body = { name: name.trim(), search, shared, pinned };
      if (replaced) return api(`/views/${encodeURIComponent(replaced.id)}`, { method: 'PATCH', body });
      return api('/views', { body: { ...body, table: qualifiedName(table), page } });
    },
    onSuccess() {
      void client.invalidateQueries({ queryKey: viewsKey });
      toast.success(`Saved “${name.trim()}”`);
      onDone();
    },
  });

  return (
    <>
      <form
        className="flex flex-col gap-1 p-3"
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate();
        }}
      >
        <Field
          label="Name of this view"
          className="mb-1"
          hint={query.contextWhere !== null && 'The context is saved as part of its restriction.'}
        >
          <Input
            required
            maxLength={120}
            autoComplete="off"
            value={name}
            onChange={({ target }) => setName(target.value)}
          />
        </Field>
        <Checkbox
          label="Share with the lab"
          checked={shared}
          onChange={() => setChoices({ ...choices, shared: !shared })}
        />
        <Checkbox
          label="Pin to my home page"
          checked={pinned}
          onChange={() => setChoices({ ...choices, pinned: !pinned })}
        />
        {save.error && <ErrorPanel error={save.error} />}
        <Button type="submit" size="sm" variant="primary" busy={save.isPending} className="self-end">
          {replaced ? 'Replace the saved view' : 'Save'}
        </Button>
      </form>
      {saved.length > 0 && (
        <nav aria-label={`Saved views of ${table.className}`} className="border-t p-1">
          {saved.map((view) => (
            <Link
              key={view.id}
              href={viewLink(view, table)}
              onClick={onDone}
              className={cn(menuItemClasses, 'cursor-pointer hover:bg-subtle focus-visible:bg-subtle')}
            >
              {view.page === 'summary' ? <ChartColumn /> : <Table2 />}
              <span className="truncate">{view.name}</span>
              {!view.mine && <span className="ml-auto text-xs text-muted">{view.author}</span>}
            </Link>
          ))}
        </nav>
      )}
    </>
  );
}

/** Saves what the page shows, and lists the views of this table that are saved already. */
export function SaveViewButton(props: SaveViewProps) {
  const [open, setOpen] = useState(false);
  return (
    <Popover open={open} onOpenChange={setOpen}>
      <PopoverTrigger asChild>
        <Button size="sm" variant="ghost" title="Save this view, or open a saved one">
          <Bookmark /> <span className="max-xl:sr-only">Views</span>
        </Button>
      </PopoverTrigger>
      <PopoverContent aria-label="Views" align="end" className="w-80 p-0">
        <SaveViewPanel {...props} onDone={() => setOpen(false)} />
      </PopoverContent>
    </Popover>
  );
}
