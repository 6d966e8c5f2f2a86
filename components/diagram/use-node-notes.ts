import { useMemo } from 'react';
import { useProgress } from '@/components/jobs/use-progress';
import { tablesOfNode } from '@/lib/diagram/highlight';
import type { Scene } from '@/lib/diagram/scene';
import { statusOf } from '@/lib/diagram/status';
import type { NodeNotes } from './canvas-context';

/** Job status and the context row's counts, by node. A collapsed schema has the status of all its tables. */
export function useNodeNotes(scene: Scene | undefined, withStatus: boolean) {
  const { data, error } = useProgress({ enabled: withStatus && scene !== undefined });
  const progress = withStatus && !error ? data?.byTable : undefined;

  const notes = useMemo(() => {
    const byNode = new Map<string, NodeNotes>();
    for (const node of scene?.nodes ?? []) {
      if (node.kind === 'stub') continue;
      const status = statusOf(tablesOfNode(node).flatMap((id) => progress?.[id] ?? []));
      if (status) byNode.set(node.id, { status });
    }
    return byNode;
  }, [scene, progress]);
  return { notes, failures: withStatus && error ? [{ what: 'job status', error }] : [] };
}
