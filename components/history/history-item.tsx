'use client';

import { FileUp, Pencil, Play, Plus, Trash2, Undo2 } from 'lucide-react';
import { useTransition } from 'react';
import { useCatalog } from '@/components/api/use-catalog';
import { rowsIn } from '@/components/delete/cascade-list';
import { useUndo } from '@/components/delete/use-undo';
import { Badge, toneClasses } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Disclosure } from '@/components/ui/disclosure';
import { Link } from '@/components/ui/link';
import { TableName } from '@/components/ui/table-name';
import { TimeAgo } from '@/components/ui/time-ago';
import { tableId } from '@/lib/catalog/lookup';
import type { TableId } from '@/lib/catalog/types';
import type { HistoryEntry } from '@/lib/curation/history/types';
import { plural } from '@/lib/format';
import { ChangeRows } from './change-rows';

export const actionLooks = {
  insert: { label: 'Entered', verb: 'entered', to: 'in', Icon: Plus, tone: 'success' },
  import: { label: 'Imported', verb: 'imported', to: 'into', Icon: FileUp, tone: 'success' },
  update: { label: 'Changed', verb: 'changed', to: 'in', Icon: Pencil, tone: 'accent' },
  delete: { label: 'Deleted', verb: 'deleted', to: 'from', Icon: Trash2, tone: 'danger' },
  restore: { label: 'Put back', verb: 'put back', to: 'in', Icon: Undo2, tone: 'success' },
  populate: { label: 'Populated', verb: 'started to populate', to: 'of', Icon: Play, tone: 'neutral' },
} as const;

const jobVerbs: Record<string, string> = {
  retry: 'retried',
  ignore: 'ignored',
  unignore: 'stopped ignoring',
  release: 'released',
  prioritize: 'set the priority of',
};
const kindWords = { insert: 'added', update: 'changed', delete: 'deleted', populate: '' };

interface HistoryItemProps {
  entry: HistoryEntry;
  /** The row whose history this is. */
  focus?: { table: TableId; key: string };
}

export function HistoryItem({ entry, focus }: HistoryItemProps) {
  const catalog = useCatalog();
  const undo = useUndo();
  const [isUndoing, startUndo] = useTransition();
  const { verb, to, Icon, tone } = actionLooks[entry.action];
  const { run, where, jobAction, file } = entry.details as Record<string, string | undefined>;
  const changes = entry.changes.flatMap((change) => {
    const table = catalog.tables[tableId(change.schema, change.name)];
    return table ? { ...change, table } : [];
  });
  // An edit may also have deleted results, which its headline does not count.
  const main = changes.filter(({ kind }) => entry.action !== 'update' || kind === 'update');
  const [first] = main.length > 0 ? main : changes;
  const noun = entry.action !== 'populate' ? 'row' : jobAction ? 'job' : 'key';

  return (
    <li className="flex gap-3 border-b px-3 py-2.5 last:border-b-0">
      <span
        aria-hidden
        className={cn('grid size-7 shrink-0 place-items-center rounded-full', toneClasses[tone])}
      >
        <Icon className="size-3.5" />
      </span>
      <div className="flex min-w-0 flex-1 flex-col">
        <div className="flex min-h-7 flex-wrap items-center gap-x-2 gap-y-1">
          <p className="min-w-0">
            <span className="font-semibold">{entry.user}</span> {jobVerbs[jobAction ?? ''] ?? verb}{' '}
            {plural(rowsIn(main), noun)} {to} {first && <TableName table={first.table} />}
            {main.length > 1 && ` and ${plural(main.length - 1, 'more table')}`}
          </p>
          {!entry.confirmed && (
            <Badge
              tone="warning"
              title="The connection was lost as this was being saved. Either all of it happened, or none."
            >
              outcome unknown
            </Badge>
          )}
          {entry.undone && <Badge>{entry.undo ? 'partly undone' : 'undone'}</Badge>}
          <span className="ml-auto flex items-center gap-2">
            {run && (
              <Link href={`/runs/${run}`} className="text-accent hover:underline">
                Open the run
              </Link>
            )}
            {entry.undo?.allowed && (
              <Button
                size="sm"
                busy={isUndoing}
                title={`Until ${new Date(entry.undo.until).toLocaleString()}`}
                onClick={() => startUndo(() => undo(entry.id))}
              >
                <Undo2 /> Undo
              </Button>
            )}
            <TimeAgo time={entry.time} className="text-xs whitespace-nowrap text-muted" />
          </span>
        </div>
        {(where ?? file) && (
          <p title={where ?? file} className="truncate font-mono text-xs text-muted">
            {where ?? file}
          </p>
        )}
        {changes
          .filter(({ recorded }) => recorded > 0)
          .map((change) => {
            const rowKey = focus?.table === change.table.id ? focus.key : undefined;
            const summary = (
              <>
                {changes.length > 1 && <TableName table={change.table} href={null} />}
                <span className="whitespace-nowrap text-muted">
                  {plural(change.count, 'row')} {kindWords[change.kind]}
                </span>
              </>
            );
            return (
              <Disclosure
                key={change.id}
                summary={summary}
                defaultOpen={rowKey !== undefined || (change.kind === 'update' && change.count === 1)}
              >
                <ChangeRows entryId={entry.id} change={change} table={change.table} rowKey={rowKey} />
              </Disclosure>
            );
          })}
      </div>
    </li>
  );
}
