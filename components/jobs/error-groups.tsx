'use client';

import { ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { Badge } from '@/components/ui/badge';
import { cn } from '@/components/ui/cn';
import { qualifiedName } from '@/lib/catalog/lookup';
import { formatCount } from '@/lib/format';
import type { ErrorGroup } from '@/lib/jobs/types';
import { JobActionButton } from './job-action-button';
import { ago } from './job-facts';
import { KeySample } from './job-key';
import { JobList } from './job-list';
import { JobTableName } from './job-table-name';

export const groupKey = (group: ErrorGroup): string => qualifiedName(group) + group.cause;

/** The errors of one cause in one table, which open to show their keys. */
export function ErrorGroupRow({ group, startOpen = false }: { group: ErrorGroup; startOpen?: boolean }) {
  const [open, setOpen] = useState(startOpen);
  const { cause, count, message } = group;
  const all = count > 1 ? ' all' : '';
  return (
    <li>
      <div className="flex flex-wrap items-center gap-x-2 px-1.5 py-1.5">
        <button
          type="button"
          aria-expanded={open}
          onClick={() => setOpen(!open)}
          className="flex min-w-0 flex-1 basis-72 gap-1.5 rounded-md p-1.5 text-left hover:bg-subtle"
        >
          <ChevronRight
            aria-hidden
            className={cn('mt-0.5 size-4 shrink-0 text-muted', open && 'rotate-90')}
          />
          <span className="min-w-0">
            <span className="flex flex-wrap items-center gap-x-2">
              <Badge tone="danger">{formatCount(count)} failed</Badge>
              <JobTableName table={group} href={null} />
              <span className="text-xs text-muted">{ago(group.ageSeconds)}</span>
            </span>
            <span className="mt-1 line-clamp-4 font-mono text-xs wrap-anywhere sm:line-clamp-2">
              {message || 'No message'}
            </span>
            {!open && <KeySample keys={group.keys} count={count} />}
          </span>
        </button>
        <div className="ml-auto flex gap-1 pr-1.5">
          <JobActionButton table={group} selection={{ action: 'retry', cause }} label={`Retry${all}`} />
          <JobActionButton
            table={group}
            selection={{ action: 'ignore', cause }}
            label={`Ignore${all}`}
            variant="ghost"
          />
        </div>
      </div>
      {open && (
        <div className="border-t bg-canvas sm:pl-5">
          <JobList
            query={{ table: qualifiedName(group), status: 'error', cause }}
            empty="These errors have been cleared."
          />
        </div>
      )}
    </li>
  );
}
