import { childrenOf, parentsOf } from '@/lib/catalog/graph';
import { childKeys } from '@/lib/catalog/lookup';
import type { Catalog, ForeignKey, Table, TableId } from '@/lib/catalog/types';
import { isUnderlined, renamedAttributes } from './notation';
import { withoutImplied } from './overview';

export interface TableNode {
  kind: 'table';
  id: string;
  schema: string;
  table: Table;
  label: string;
  underlined: boolean;
  /** The node of its master, or its own if it is a master, when master and parts are drawn together. */
  family?: string;
}

/** A collapsed schema. */
export interface SchemaNode {
  kind: 'schema';
  id: string;
  schema: string;
  tables: Table[];
  /** The tables that most others depend on, which say best what the schema is about. */
  landmarks: string[];
}

/** Stands for the parents or children of a table that are left out. */
export interface StubNode {
  kind: 'stub';
  id: string;
  schema: string;
  table: Table;
  side: 'parents' | 'children';
  hidden: Table[];
  label: string;
}

export type SceneNode = TableNode | SchemaNode | StubNode;

export interface SceneEdge {
  id: string;
  from: string;
  to: string;
  /** One foreign key; all those between its ends, one of which is a collapsed schema; or the way to a stub. */
  kind: 'key' | 'bundle' | 'stub';
  keys: ForeignKey[];
  /** The new names of a renamed key. */
  label?: string;
}

/** What is drawn, before it has a place. */
export interface Scene {
  nodes: SceneNode[];
  edges: SceneEdge[];
  /** Links between collapsed schemas that are not drawn, because longer paths imply them. */
  impliedLinks: number;
}

export interface SceneOptions {
  isCollapsed?: (schema: string) => boolean;
  stubs?: boolean;
  /** Draws the implied links too. */
  allLinks?: boolean;
}

export const tableNodeId = (id: TableId): string => `table:${id}`;
export const schemaNodeId = (schema: string): string => `schema:${schema}`;

/** With no more links between collapsed schemas than this, all are easy to follow. */
const fewLinks = 16;

export function buildScene(catalog: Catalog, shown: ReadonlySet<TableId>, options: SceneOptions = {}): Scene {
  const nodes: SceneNode[] = [];
  const nodeOfTable = new Map<TableId, TableNode | SchemaNode>();
  for (const schema of catalog.schemas) {
    const tables = schema.tables.flatMap((id) => (shown.has(id) && catalog.tables[id]) || []);
    if (tables.length === 0) continue;
    const collapsed = options.isCollapsed?.(schema.name)
      ? schemaNode(catalog, schema.name, tables)
      : undefined;
    if (collapsed) nodes.push(collapsed);
    for (const table of tables) {
      const node = collapsed ?? tableNode(catalog, table, shown);
      nodeOfTable.set(table.id, node);
      if (!collapsed) nodes.push(node);
    }
  }

  const edges = new Map<string, SceneEdge>();
  for (const key of catalog.foreignKeys) {
    const [from, to] = [nodeOfTable.get(key.parent), nodeOfTable.get(key.child)];
    if (!from || !to || (from === to && from.kind === 'schema')) continue;
    const kind = from.kind === 'table' && to.kind === 'table' ? 'key' : 'bundle';
    const id = JSON.stringify([from.id, to.id, kind === 'key' ? key.name : '']);
    const edge = edges.get(id) ?? { id, from: from.id, to: to.id, kind, keys: [] };
    edge.keys.push(key);
    if (kind === 'key' && key.renamed) edge.label = renameLabel(key);
    edges.set(id, edge);
  }

  const collapsedIds = new Set(nodes.filter((node) => node.kind === 'schema').map((node) => node.id));
  const links = [...edges.values()].filter(
    (edge) => collapsedIds.has(edge.from) && collapsedIds.has(edge.to),
  );
  const needed = new Set(links.length > fewLinks ? withoutImplied(links) : links);
  if (!options.allLinks) for (const link of links) if (!needed.has(link)) edges.delete(link.id);

  const stubs = options.stubs ? nodes.flatMap((node) => stubsOf(catalog, node, shown)) : [];
  return {
    nodes: [...nodes, ...stubs],
    edges: [...edges.values(), ...stubs.map(stubEdge)],
    impliedLinks: links.length - needed.size,
  };
}

function tableNode(catalog: Catalog, table: Table, shown: ReadonlySet<TableId>): TableNode {
  const master = table.master !== null && shown.has(table.master) ? catalog.tables[table.master] : undefined;
  const head = master ?? (table.parts.some((part) => shown.has(part)) ? table : undefined);
  return {
    kind: 'table',
    id: tableNodeId(table.id),
    schema: table.schema,
    table,
    label: master ? table.className.slice(master.className.length + 1) : table.className,
    underlined: isUnderlined(catalog, table),
    family: head && tableNodeId(head.id),
  };
}

function schemaNode(catalog: Catalog, schema: string, tables: Table[]): SchemaNode {
  const landmarks = tables
    .filter((table) => table.tier !== 'part')
    .map((table) => ({ name: table.className, uses: childKeys(catalog, table.id).length }))
    .sort((a, b) => b.uses - a.uses)
    .slice(0, 3)
    .map(({ name }) => name);
  return { kind: 'schema', id: schemaNodeId(schema), schema, tables, landmarks };
}

function renameLabel(key: ForeignKey): string {
  const [first, ...others] = renamedAttributes(key);
  return `${first?.child ?? ''}${others.length > 0 ? ` +${others.length}` : ''}`;
}

function stubsOf(catalog: Catalog, node: SceneNode, shown: ReadonlySet<TableId>): StubNode[] {
  if (node.kind !== 'table') return [];
  const { table, schema } = node;
  return (['parents', 'children'] as const).flatMap((side) => {
    const neighbours = (side === 'parents' ? parentsOf : childrenOf)(catalog, table.id);
    const hidden = neighbours.flatMap((id) => (!shown.has(id) && catalog.tables[id]) || []);
    const [first] = hidden;
    if (!first) return [];
    const label = `+ ${hidden.length === 1 ? first.className : `${hidden.length} ${side}`}`;
    return { kind: 'stub', id: `${side}:${table.id}`, schema, table, side, hidden, label };
  });
}

function stubEdge(stub: StubNode): SceneEdge {
  const table = tableNodeId(stub.table.id);
  const [from, to] = stub.side === 'parents' ? [stub.id, table] : [table, stub.id];
  return { id: stub.id, from, to, kind: 'stub', keys: [] };
}
