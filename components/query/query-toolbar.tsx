import { BetweenVerticalStart } from 'lucide-react';
import dynamic from 'next/dynamic';
import { useState, type ReactNode } from 'react';
import { RestrictionBar } from '@/components/restriction/restriction-bar';
import { Button } from '@/components/ui/button';
import { SaveViewButton } from '@/components/views/save-view-button';
import type { SavedView } from '@/lib/query/types';
import { ShareMenu } from './share-menu';
import type { TableQuery } from './use-table-query';

const AddColumnDialog = dynamic(
  () => import('./add-column-dialog').then((module) => module.AddColumnDialog),
  {
    loading: () => null,
  },
);

interface QueryToolbarProps {
  query: TableQuery;
  page: SavedView['page'];
  count: number | null;
  children?: ReactNode;
}

export function QueryToolbar({ query, page, count, children }: QueryToolbarProps) {
  const [adding, setAdding] = useState(false);
  return (
    <div className="flex shrink-0 flex-wrap items-start justify-end gap-x-3 gap-y-1.5 border-b px-3 py-1.5">
      <RestrictionBar
        className="flex-1 basis-96"
        table={query.extended}
        add={query.add}
        where={query.parameters.where}
        onChange={(where) => query.change({ where })}
      />
      <div className="flex items-center gap-0.5">
        <Button
          size="sm"
          variant="ghost"
          title="Join, aggregate or calculate a column"
          onClick={() => setAdding(true)}
        >
          <BetweenVerticalStart /> <span className="max-xl:sr-only">Add column</span>
        </Button>
        {children}
        <SaveViewButton query={query} page={page} />
        <ShareMenu query={query} page={page} count={count} />
      </div>
      {adding && <AddColumnDialog query={query} onClose={() => setAdding(false)} />}
    </div>
  );
}
