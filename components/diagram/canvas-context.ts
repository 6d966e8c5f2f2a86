import { createContext, useContext } from 'react';
import type { Table } from '@/lib/catalog/types';
import type { PlacedNode } from '@/lib/diagram/drawing';
import type { Highlight } from '@/lib/diagram/highlight';
import type { NodeStatus } from './node-status';

export interface NodeNotes {
  status?: NodeStatus;
  /** Rows that belong to the context row. */
  count?: string;
}

export interface CanvasActions {
  /** Selects a table, or expands a schema or a stub. With `extend`, asks for the paths from the selected table. */
  activate: (node: PlacedNode, extend: boolean) => void;
  open: (table: Table) => void;
  collapse: (schema: string) => void;
  deselect: () => void;
}

/** Reaches the nodes past React Flow, whose own node list then changes only with the layout. */
export interface CanvasState {
  selectedId?: string;
  /** The one node that Tab stops at. */
  tabStop?: string;
  highlight?: Highlight;
  notes: ReadonlyMap<string, NodeNotes>;
  collapse: CanvasActions['collapse'];
}

export const CanvasContext = createContext<CanvasState>({ notes: new Map(), collapse: () => undefined });

export const useCanvas = (): CanvasState => useContext(CanvasContext);
