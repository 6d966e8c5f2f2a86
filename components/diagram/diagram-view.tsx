'use client';

import { ReactFlowProvider } from '@xyflow/react';
import { Workflow } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useEffect, useEffectEvent, useMemo, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Notice } from '@/components/ui/notice';
import { Skeleton } from '@/components/ui/skeleton';
import { adding, pathsBetween } from '@/lib/diagram/algebra/compose';
import { tableText } from '@/lib/diagram/algebra/names';
import { highlightOf } from '@/lib/diagram/highlight';
import { tableNodeId, type StubNode } from '@/lib/diagram/scene';
import { tableLink } from '@/lib/links';
import { Canvas } from './canvas';
import type { CanvasActions } from './canvas-context';
import { startLayoutWorker } from './layout-client';
import { StatusBar } from './status-bar';
import { TablePanel } from './table-panel';
import { Toolbar } from './toolbar';
import { useDiagram, type Diagram } from './use-diagram';
import { useDrawing } from './use-drawing';
import { useNodeNotes } from './use-node-notes';

if (typeof window !== 'undefined') startLayoutWorker();

function stubText({ table, side, hidden: [only, ...others] }: StubNode): string {
  return only && others.length === 0
    ? tableText(only)
    : `(${tableText(table)} ${side === 'parents' ? '-' : '+'} 1)`;
}

function useCanvasActions({ url, selected, select, show, fold, redraw, settled }: Diagram): CanvasActions {
  const router = useRouter();
  return {
    activate(node, extend) {
      if (node.kind === 'schema') fold(node.schema, false);
      else if (node.kind === 'stub') redraw({ show: adding(url.show, stubText(node)) });
      else if (extend && selected) show(pathsBetween(selected, node.table));
      else select(node.table);
    },
    // The first click of two selects, and writing that to the address would cancel the navigation.
    open: (table) => void settled().then(() => router.push(tableLink(table))),
    collapse: (schema) => fold(schema, true),
    deselect: () => select(null),
  };
}

/** On the window, since the focus is nowhere once the panel that held it has been replaced. */
function useEscape(onEscape: () => void): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (event.key === 'Escape' && !event.defaultPrevented) onEscape();
  });
  useEffect(() => {
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, []);
}

export function DiagramView() {
  const diagram = useDiagram();
  const { catalog, url, scene, shown, selected, showError, selectError } = diagram;
  const { drawing, pending, error, retry } = useDrawing(scene, url.direction);
  const { notes, failures } = useNodeNotes(drawing?.scene, url.status);
  const actions = useCanvasActions(diagram);
  useEscape(() => selected && actions.deselect());
  const lit = selected && shown.has(selected.id) ? selected.id : undefined;
  const highlight = useMemo(
    () => (drawing && lit !== undefined ? highlightOf(catalog, drawing.scene, lit) : undefined),
    [catalog, drawing, lit],
  );
  const showAll = (
    <Button size="sm" onClick={() => diagram.show('')}>
      Show everything
    </Button>
  );

  let content: ReactNode;
  if (showError) {
    content = (
      <ErrorPanel className="m-4" title="These tables cannot be shown" error={showError} action={showAll} />
    );
  } else if (error) {
    content = <ErrorPanel className="m-4" error={error} onRetry={retry} />;
  } else if (Object.keys(catalog.tables).length === 0) {
    content = (
      <EmptyState className="h-full" icon={<Workflow />} title="This account sees no tables">
        Declare a schema with DataJoint, or ask your database administrator for access to one.
      </EmptyState>
    );
  } else if (shown.size === 0) {
    content = (
      <EmptyState
        className="h-full"
        icon={<Workflow />}
        title="The expression leaves no tables"
        action={showAll}
      />
    );
  } else if (!drawing?.nodes.length) {
    content = <Skeleton className="h-full rounded-none" />;
  } else {
    content = (
      <ReactFlowProvider>
        <Canvas
          drawing={drawing}
          selectedId={lit && tableNodeId(lit)}
          expanded={url.expand.at(-1)}
          highlight={highlight}
          notes={notes}
          actions={actions}
          place={url.at}
          onMoved={(place) => pending || diagram.remember(place)}
        />
      </ReactFlowProvider>
    );
  }

  return (
    <div className="flex min-h-0 flex-1 flex-col">
      <Toolbar diagram={diagram} drawing={pending || error ? undefined : drawing} />
      {selectError && (
        <Notice tone="warning" className="rounded-none">
          {selectError.message}
        </Notice>
      )}
      <div className="flex min-h-0 flex-1 max-lg:flex-col">
        <div className="flex min-h-0 min-w-0 flex-1 flex-col">
          <div aria-busy={pending} className="isolate min-h-0 flex-1 bg-canvas">
            {content}
          </div>
          <StatusBar diagram={diagram} pending={pending} failures={failures} />
        </div>
        {selected && <TablePanel key={selected.id} diagram={diagram} table={selected} />}
      </div>
    </div>
  );
}
