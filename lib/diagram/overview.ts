import type { Catalog, TableId } from '@/lib/catalog/types';

/** More tables than this cannot be read on one screen, so their schemas start collapsed. */
export const mostTablesAtOnce = 80;

/** In a list of schemas to expand or collapse, stands for all the others. */
export const everySchema = '*';

export interface Folding {
  expand: string[];
  collapse: string[];
}

/** A schema's own name decides first, then the selected table, then `*`, then the size of the diagram. */
export function collapseRule(
  catalog: Catalog,
  shown: ReadonlySet<TableId>,
  { expand, collapse }: Folding,
  selectedSchema?: string,
): (schema: string) => boolean {
  const schemas = new Set([...shown].map((id) => catalog.tables[id]?.schema));
  const large = shown.size > mostTablesAtOnce && schemas.size > 1;
  const others = collapse.includes(everySchema) || (large && !expand.includes(everySchema));
  return (schema) => {
    if (collapse.includes(schema)) return true;
    return others && !expand.includes(schema) && schema !== selectedSchema;
  };
}

export function folded({ expand, collapse }: Folding, schema: string, collapsed: boolean): Folding {
  const others = (names: string[]) => names.filter((name) => name !== schema);
  return collapsed
    ? { expand: others(expand), collapse: [...others(collapse), schema] }
    : { expand: [...others(expand), schema], collapse: others(collapse) };
}

/** The words that begin every one of several schemas' names, such as `lab_`, and so tell none apart. */
export function sharedPrefix([first = '', ...others]: string[]): string {
  const prefixes = [...first.matchAll(/_(?=.)/g)].map(({ index }) => first.slice(0, index + 1));
  const isShared = (prefix: string) => others.every((name) => name.startsWith(prefix) && name !== prefix);
  return (others.length > 0 && prefixes.findLast(isShared)) || '';
}

/**
 * Nearly every schema refers to the first few, which makes a hairball. This keeps only the links without which
 * one schema would no longer lead to another. Links go one at a time, since schemas may form cycles.
 */
export function withoutImplied<Link extends { from: string; to: string }>(links: Link[]): Link[] {
  const incoming = new Map<string, Set<Link>>();
  for (const link of links) incoming.set(link.to, (incoming.get(link.to) ?? new Set<Link>()).add(link));

  const isImplied = (link: Link): boolean => {
    const reached = new Set([link.to]);
    for (const id of reached) {
      for (const other of incoming.get(id) ?? []) if (other !== link) reached.add(other.from);
      if (reached.has(link.from)) return true;
    }
    return false;
  };
  return links.filter((link) => !(isImplied(link) && incoming.get(link.to)?.delete(link)));
}
