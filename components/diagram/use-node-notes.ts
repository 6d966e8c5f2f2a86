import { useMemo } from 'react';
import { useProgress } from '@/components/jobs/use-progress';
import { useContextCounts } from '@/components/row/use-row-context';
import { tablesOfNode } from '@/lib/diagram/highlight';
import type { Scene, SceneNode } from '@/lib/diagram/scene';
import { statusOf } from './node-status';
import { formatCount, plural } from '@/lib/format';
import type { NodeNotes } from './canvas-context';

/** A table has its number of rows, and a collapsed schema the number of its tables that have any. */
function countText({ kind }: SceneNode, counts: (number | null)[]): string | undefined {
  if (counts.length === 0) return undefined;
  const unknown = counts.includes(null);
  if (kind === 'table') return unknown ? '?' : formatCount(counts[0] ?? 0);
  return (unknown ? '≥ ' : '') + plural(counts.filter(Boolean).length, 'table');
}

/** Job status and the context row's counts, by node. A collapsed schema has the status of all its tables. */
export function useNodeNotes(scene: Scene | undefined, withStatus: boolean) {
  const jobs = useProgress({ enabled: withStatus && scene !== undefined });
  const context = useContextCounts();
  // Old figures would pass for current ones.
  const progress = withStatus && !jobs.error ? jobs.data?.byTable : undefined;
  const related = context.error ? undefined : context.data;

  const notes = useMemo(() => {
    const byNode = new Map<string, NodeNotes>();
    for (const node of scene?.nodes ?? []) {
      if (node.kind === 'stub') continue;
      const status = statusOf(tablesOfNode(node).flatMap((id) => progress?.[id] ?? []));
      const counts = tablesOfNode(node).map((id) => related?.[id]?.count);
      const count = countText(
        node,
        counts.filter((rows) => rows !== undefined),
      );
      if (status || count) byNode.set(node.id, { status, count });
    }
    return byNode;
  }, [scene, progress, related]);

  const failures = [
    { what: 'job status', error: withStatus ? jobs.error : null },
    { what: 'counts for the context', error: context.error },
  ].filter(({ error }) => error);
  return { notes, failures };
}
