'use client';

import { Bookmark, ChartColumn, Ellipsis, Pencil, Table2, Trash2, Users } from 'lucide-react';
import { useId, useState } from 'react';
import { useCatalog } from '@/components/api/use-catalog';
import { ColouredText } from '@/components/restriction/coloured-text';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Dialog } from '@/components/ui/dialog';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Field, Input } from '@/components/ui/input';
import { Link } from '@/components/ui/link';
import { Menu, MenuContent, MenuItem, MenuTrigger } from '@/components/ui/menu';
import { Page, PageHeader } from '@/components/ui/page';
import { Skeleton } from '@/components/ui/skeleton';
import { TableName } from '@/components/ui/table-name';
import { TimeAgo } from '@/components/ui/time-ago';
import type { SavedView } from '@/lib/query/types';
import { PinButton } from './pin-button';
import { useChangeView, useViews, viewLink, viewParameters } from './use-views';

function OwnerMenu({ view }: { view: SavedView }) {
  const change = useChangeView(view);
  const formId = useId();
  const [asking, setAsking] = useState<'rename' | 'delete' | null>(null);
  const close = () => setAsking(null);
  const cancel = <Button onClick={close}>Cancel</Button>;
  return (
    <>
      <Menu>
        <MenuTrigger asChild>
          <Button size="icon" variant="ghost" aria-label={`Change ${view.name}`}>
            <Ellipsis />
          </Button>
        </MenuTrigger>
        <MenuContent align="end">
          <MenuItem onSelect={() => setAsking('rename')}>
            <Pencil /> Rename…
          </MenuItem>
          <MenuItem onSelect={() => change.mutate({ shared: !view.shared })}>
            <Users /> {view.shared ? 'Make private' : 'Share with the lab'}
          </MenuItem>
          <MenuItem className="text-danger" onSelect={() => setAsking('delete')}>
            <Trash2 /> Delete…
          </MenuItem>
        </MenuContent>
      </Menu>
      <Dialog
        open={asking === 'rename'}
        onOpenChange={close}
        title="Rename the view"
        footer={
          <>
            {cancel}
            <Button type="submit" form={formId} variant="primary" busy={change.isPending}>
              Rename
            </Button>
          </>
        }
      >
        <form
          id={formId}
          onSubmit={(event) => {
            event.preventDefault();
            change.mutate(
              { name: String(new FormData(event.currentTarget).get('name')) },
              { onSuccess: close },
            );
          }}
        >
          <Field label="Name">
            <Input required name="name" maxLength={120} autoComplete="off" defaultValue={view.name} />
          </Field>
        </form>
      </Dialog>
      <Dialog
        open={asking === 'delete'}
        onOpenChange={close}
        title={`Delete the view “${view.name}”?`}
        footer={
          <>
            {cancel}
            <Button variant="danger" busy={change.isPending} onClick={() => change.mutate(null)}>
              Delete the view
            </Button>
          </>
        }
      >
        No rows are deleted.{view.shared && ' It also goes for everyone who has pinned it.'}
      </Dialog>
    </>
  );
}

function ViewLine({ view }: { view: SavedView }) {
  const table = useCatalog().tables[view.table];
  const { where, by } = viewParameters(view);
  const Icon = view.page === 'summary' ? ChartColumn : Table2;
  return (
    <li className="flex items-center gap-3 py-2 pr-2 pl-3">
      <Icon
        role="img"
        aria-label={view.page === 'summary' ? 'Summary' : 'Rows'}
        className="size-4 shrink-0 text-muted"
      />
      <div className="min-w-0 flex-1">
        <div className="flex items-center gap-2">
          {table ? (
            <Link href={viewLink(view, table)} className="truncate font-medium hover:underline">
              {view.name}
            </Link>
          ) : (
            view.name
          )}
          {view.mine && view.shared && <Badge tone="accent">Shared</Badge>}
        </div>
        <div className="flex items-center gap-3 text-xs text-muted">
          {table ? <TableName table={table} href={null} className="shrink-0" /> : 'Its table is gone.'}
          <code className="truncate">
            <ColouredText text={where ?? ''} />
            {by && ` by ${by}`}
          </code>
        </div>
      </div>
      <span className="text-xs whitespace-nowrap text-muted max-sm:hidden">
        {!view.mine && `${view.author}, `}
        <TimeAgo time={view.updatedAt} />
      </span>
      <PinButton view={view} />
      {view.mine && <OwnerMenu view={view} />}
    </li>
  );
}

function ViewList({ title, views }: { title: string; views: SavedView[] }) {
  if (views.length === 0) return null;
  return (
    <Card flush title={title}>
      <ul className="divide-y">
        {views.map((view) => (
          <ViewLine key={view.id} view={view} />
        ))}
      </ul>
    </Card>
  );
}

export function ViewsPage() {
  const { data, error, refetch } = useViews();
  return (
    <Page className="max-w-4xl">
      <PageHeader
        title="Saved views"
        description="A view keeps a question, and shows each person the rows that their account may read now."
      />
      {error && <ErrorPanel error={error} onRetry={refetch} />}
      {!data && !error && <Skeleton className="h-40" />}
      {data?.length === 0 && (
        <EmptyState icon={<Bookmark />} title="No saved views yet">
          Restrict or summarise a table, then press Views above it to keep what you see.
        </EmptyState>
      )}
      <ViewList title="Yours" views={data?.filter(({ mine }) => mine) ?? []} />
      <ViewList title="Shared by others" views={data?.filter(({ mine }) => !mine) ?? []} />
    </Page>
  );
}
