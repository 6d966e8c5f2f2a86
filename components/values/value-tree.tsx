'use client';

import { useQuery } from '@tanstack/react-query';
import { ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { ErrorPanel } from '@/components/ui/error-panel';
import { formatCount } from '@/lib/format';
import { Skeleton } from '@/components/ui/skeleton';
import type { TreeNode, ValueView } from '@/lib/values/blob/views';
import { useViewerState } from './viewer-state';
import { valueQuery, type Place } from './use-value';

interface BranchProps {
  place: Place;
  count: number;
  /** The children from `first` on, if they are known. */
  known?: TreeNode[];
  first?: number;
}

export function ValueTree(props: BranchProps) {
  return (
    <ul aria-label="Parts" className="@container font-mono text-xs">
      <Branch {...props} />
    </ul>
  );
}

function Branch({ place, count, known, first = 0 }: BranchProps) {
  const [more, setMore] = useState(false);
  const query = useQuery({ ...valueQuery<ValueView>(place, 'view', { first }), enabled: !known });
  const content = query.data?.content;
  const nodes = known ?? (content?.kind === 'value' ? content.part.tree?.children : undefined);
  if (!nodes) {
    const failure = query.error ?? (content?.kind === 'undecoded' ? content.error : null);
    return (
      <li className="p-1.5 font-sans">
        {failure ? <ErrorPanel error={failure} onRetry={query.refetch} /> : <Skeleton className="w-40" />}
      </li>
    );
  }
  const next = first + nodes.length;
  return (
    <>
      {nodes.map((node) => (
        <Node key={node.path} place={place} node={node} />
      ))}
      {more && <Branch place={place} count={count} first={next} />}
      {!more && next < count && (
        <li className="pl-5 font-sans">
          <Button variant="ghost" size="sm" onClick={() => setMore(true)}>
            Show more ({formatCount(count - next)} left)
          </Button>
        </li>
      )}
    </>
  );
}

function Node({ place, node }: { place: Place; node: TreeNode }) {
  const { state, go } = useViewerState();
  const [open, setOpen] = useState(node.children !== undefined || state.path.startsWith(`${node.path}/`));
  const selected = state.path === node.path;
  const label = node.label || '""';
  const expanded = open && node.childCount > 0;
  return (
    <li>
      <div
        className={cn(
          'flex min-h-7 items-center gap-2 rounded pr-2',
          selected ? 'bg-accent-soft' : 'hover:bg-subtle',
        )}
      >
        {node.childCount > 0 ? (
          <button
            type="button"
            aria-label={`Parts of ${label}`}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
            className="-mr-2 grid size-6 shrink-0 place-items-center text-muted"
          >
            <ChevronRight className={cn('size-3.5', open && 'rotate-90')} />
          </button>
        ) : (
          <span className="w-4 shrink-0" />
        )}
        {node.opens ? (
          <button
            type="button"
            aria-current={selected || undefined}
            onClick={() => go({ path: node.path })}
            className="min-h-6 max-w-1/2 shrink-0 truncate font-medium text-accent hover:underline"
          >
            {label}
          </button>
        ) : (
          <span className="max-w-1/2 shrink-0 truncate font-medium">{label}</span>
        )}
        <span
          title={expanded ? undefined : node.text}
          className={cn('min-w-0 flex-1 truncate', node.opens && 'text-muted')}
        >
          {!expanded && node.text}
        </span>
        <span className="hidden shrink-0 font-sans text-muted @xs:inline">{node.type}</span>
      </div>
      {expanded && (
        <ul className="ml-3 border-l pl-1">
          <Branch place={{ ...place, path: node.path }} count={node.childCount} known={node.children} />
        </ul>
      )}
    </li>
  );
}
