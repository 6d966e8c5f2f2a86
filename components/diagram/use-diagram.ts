import { useMemo } from 'react';
import { useCatalog } from '@/components/api/use-catalog';
import { getQualifiedTable, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table, TableId } from '@/lib/catalog/types';
import { adding } from '@/lib/diagram/algebra/compose';
import { selectTables } from '@/lib/diagram/algebra/evaluate';
import { tableText } from '@/lib/diagram/algebra/names';
import { collapseRule, folded } from '@/lib/diagram/overview';
import { buildScene, type Scene } from '@/lib/diagram/scene';
import { isAppError, type AppError } from '@/lib/errors';
import { useDiagramUrl, type DiagramUrl } from './use-diagram-url';
import type { Place } from './use-camera';

/** The diagram that the URL describes, and the ways to change it. */
export interface Diagram {
  catalog: Catalog;
  url: DiagramUrl;
  shown: ReadonlySet<TableId>;
  scene: Scene;
  selected?: Table;
  /** Why `show` could not be read, or why the selected table was not found. */
  showError?: AppError;
  selectError?: AppError;
  /** For a change that moves nodes, after which the old viewpoint means nothing. */
  redraw: (changes: Partial<DiagramUrl>) => void;
  /** Starts over with other tables. */
  show: (expression: string) => void;
  fold: (schema: string, collapsed: boolean) => void;
  /** Adds the table first if it is left out. */
  select: (table: Table | null) => void;
  /** Resolves once every change so far is in the address. */
  settled: () => Promise<unknown>;
  showStatus: (status: boolean) => void;
  remember: (place: Place | null) => void;
}

function attempt<T>(work: () => T): { value?: T; error?: AppError } {
  try {
    return { value: work() };
  } catch (error) {
    if (!isAppError(error)) throw error;
    return { error };
  }
}

const nothing: ReadonlySet<TableId> = new Set();

export function useDiagram(): Diagram {
  const catalog = useCatalog();
  const [url, setUrl] = useDiagramUrl();
  const { show, select, expand, collapse, stubs, links } = url;

  const { value: shown = nothing, error: showError } = useMemo(
    () => attempt(() => selectTables(catalog, show)),
    [catalog, show],
  );
  const { value: selected, error: selectError } = useMemo(
    () => attempt(() => (select ? getQualifiedTable(catalog, select) : undefined)),
    [catalog, select],
  );

  // As text, so that the scene is built again only when other schemas are collapsed.
  const isCollapsed = collapseRule(catalog, shown, url, selected?.schema);
  const collapsedNames = JSON.stringify(catalog.schemas.map(({ name }) => name).filter(isCollapsed));
  const scene = useMemo(() => {
    const collapsed = new Set(JSON.parse(collapsedNames) as string[]);
    return buildScene(catalog, shown, {
      isCollapsed: (name) => collapsed.has(name),
      stubs,
      allLinks: links === 'all',
    });
  }, [catalog, shown, collapsedNames, stubs, links]);

  const redraw: Diagram['redraw'] = (changes) => void setUrl({ at: null, ...changes });
  return {
    catalog,
    url,
    shown,
    scene,
    selected,
    showError,
    selectError,
    redraw,
    show: (expression) => redraw({ show: expression, expand: [], collapse: [] }),
    fold: (schema, collapsed) =>
      redraw({
        ...folded(url, schema, collapsed),
        ...(selected?.schema === schema && collapsed && { select: null }),
      }),
    select(table) {
      // A schema that was open only for its selected table does not snap shut when that is let go.
      const closes =
        selected && !isCollapsed(selected.schema) && collapseRule(catalog, shown, url)(selected.schema);
      const changes = {
        select: table && qualifiedName(table),
        expand: closes ? [...expand, selected.schema] : expand,
        collapse: collapse.filter((name) => name !== table?.schema),
      };
      if (table && !shown.has(table.id)) redraw({ ...changes, show: adding(show, tableText(table)) });
      else if (table && isCollapsed(table.schema)) redraw(changes);
      else if (changes.select !== select) void setUrl(changes);
    },
    settled: () => setUrl({}),
    showStatus: (status) => void setUrl({ status }),
    remember: (at) => void setUrl({ at }, { history: 'replace' }),
  };
}
