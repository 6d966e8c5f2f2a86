import { CornerDownRight, Ellipsis, Layers, TextCursorInput, Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import { TableName } from '@/components/ui/table-name';
import { heirsOf, refKey } from '@/lib/catalog/inheritance';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { inheriting, neighbourhood } from '@/lib/diagram/algebra/compose';
import { wordText } from '@/lib/diagram/algebra/names';
import { formatCount, plural } from '@/lib/format';
import { diagramLink, schemaLink, tableLink } from '@/lib/links';
import type { Hit } from '@/lib/search/search';

/** A line of the results. One that has nowhere to go lists more in its own place. */
export interface SearchRow {
  id: string;
  label: ReactNode;
  detail?: string;
  nested?: boolean;
  href?: string;
  diagramHref?: string;
}

export interface SearchGroup {
  heading: string;
  rows: SearchRow[];
}

/** How often each row that lists more has been chosen. */
export type Extensions = Record<string, number>;

const headings = { schema: 'Schemas', table: 'Tables', attribute: 'Attributes' };
const shownAtFirst = { schema: 4, table: 6, attribute: 6, heirs: 4 };
const shownPerExtension = 40;

/** The kind with the best hit comes first. Only the best attribute lists its heirs unasked. */
export function searchGroups(catalog: Catalog, hits: Hit[], extensions: Extensions): SearchGroup[] {
  const limit = (id: string, atFirst: number): number => atFirst + (extensions[id] ?? 0) * shownPerExtension;
  return [...new Set(hits.map((hit) => hit.kind))].map((kind) => {
    const all = hits.filter((hit) => hit.kind === kind);
    const shown = all.slice(0, limit(kind, shownAtFirst[kind]));
    const rows = shown.flatMap((hit, index) => {
      if (hit.kind !== 'attribute') return hit.kind === 'table' ? tableRow(hit.table) : schemaRow(hit.schema);
      return attributeRows(catalog, hit, (id) => limit(id, index === 0 ? shownAtFirst.heirs : 0));
    });
    const left = all.length - shown.length;
    return {
      heading: headings[kind],
      rows: left > 0 ? [...rows, moreRow(kind, plural(left, `more ${kind}`))] : rows,
    };
  });
}

function moreRow(id: string, text: string, nested = false): SearchRow {
  const label = (
    <span className="flex items-center gap-1.5 text-muted">
      <Ellipsis /> {text}
    </span>
  );
  return { id, label, nested };
}

function schemaRow({ name, tables }: Catalog['schemas'][number]): SearchRow {
  return {
    id: `schema ${name}`,
    label: (
      <>
        <Layers className="text-muted" /> <span className="truncate font-medium">{name}</span>
      </>
    ),
    detail: plural(tables.length, 'table'),
    href: schemaLink(name),
    diagramHref: diagramLink({ show: wordText(name) }),
  };
}

function tableRow(table: Table): SearchRow {
  return {
    id: `table ${table.id}`,
    label: <TableName table={table} href={null} />,
    detail: table.comment,
    href: tableLink(table),
    diagramHref: diagramLink({ show: neighbourhood(table), select: qualifiedName(table) }),
  };
}

function attributeRows(
  catalog: Catalog,
  { table, attribute: { name, comment, declaredType } }: Extract<Hit, { kind: 'attribute' }>,
  limit: (id: string) => number,
): SearchRow[] {
  const id = JSON.stringify([table.id, name]);
  const diagramHref = diagramLink({ show: inheriting(table, name), select: qualifiedName(table) });
  const definer: SearchRow = {
    id,
    label: (
      <>
        <TextCursorInput className="text-muted" />{' '}
        <span className="font-mono text-xs font-semibold">{name}</span>{' '}
        <span className="shrink-0 text-muted">defined in</span> <TableName table={table} href={null} />
      </>
    ),
    detail: comment || declaredType,
    href: tableLink(table, 'definition'),
    diagramHref,
  };
  const heirs = heirsOf(catalog, { table: table.id, attribute: name });
  if (heirs.length === 0) return [definer];

  // A renamed heir cannot be found by eye, so it is listed before the others.
  const renamedFirst = heirs.toSorted((a, b) => Number(a.attribute === name) - Number(b.attribute === name));
  const listed = renamedFirst.slice(0, limit(`heirs ${id}`)).flatMap((ref): SearchRow[] => {
    const heir = catalog.tables[ref.table];
    if (!heir) return [];
    const label = (
      <>
        <CornerDownRight className="text-muted" /> <TableName table={heir} href={null} />{' '}
        {ref.attribute !== name && (
          <span className="shrink-0 font-mono text-xs text-warning">as {ref.attribute}</span>
        )}
      </>
    );
    const heirId = `${id} ${JSON.stringify(refKey(ref))}`;
    return [
      {
        id: heirId,
        label,
        detail: 'inherits it',
        nested: true,
        href: tableLink(heir, 'definition'),
        diagramHref,
      },
    ];
  });
  const left = heirs.length - listed.length;
  const more = moreRow(
    `heirs ${id}`,
    `${formatCount(left)}${listed.length > 0 ? ' more' : ''} that inherit it`,
    true,
  );
  const onDiagram: SearchRow = {
    id: `diagram ${id}`,
    label: (
      <span className="flex items-center gap-1.5 text-accent">
        <Workflow /> Show them on the diagram
      </span>
    ),
    nested: true,
    href: diagramHref,
    diagramHref,
  };
  return [definer, ...listed, ...(left > 0 ? [more] : []), ...(listed.length > 0 ? [onDiagram] : [])];
}
