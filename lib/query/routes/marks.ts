import { qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import type { Hop, Path } from './path';

interface HeldKey {
  table: Table;
  pairs: { own: string; other: string }[];
}

/** The attributes by which a hop refers, in the table or tables that hold them. */
function heldKeys({ from, to, pairs, direction }: Hop): HeldKey[] {
  const atStart = { table: from, pairs: pairs.map((pair) => ({ own: pair.from, other: pair.to })) };
  const atEnd = { table: to, pairs: pairs.map((pair) => ({ own: pair.to, other: pair.from })) };
  return { up: [atStart], down: [atEnd], across: [atStart, atEnd] }[direction];
}

/** Renamed and secondary attributes say what a reference means; inherited key attributes do not. */
function tellingAttributes({ table, pairs }: HeldKey): string[] {
  return pairs
    .filter(({ own, other }) => own !== other || !table.primaryKey.includes(own))
    .map(({ own }) => own);
}

/** Every name that `via` may give for a path, the most telling first. */
export function marksOf(path: Path): string[] {
  const keys = path.hops.flatMap(heldKeys);
  const tables = [...path.turns, ...path.hops.slice(1).map((hop) => hop.from)];
  const within = (name: (table: Table) => string): string[] =>
    keys.flatMap(({ table, pairs }) => pairs.map(({ own }) => `${name(table)}.${own}`));
  return [
    ...new Set([
      ...path.turns.map((table) => table.className),
      ...keys.flatMap(tellingAttributes),
      ...tables.map((table) => table.className),
      ...tables.map(qualifiedName),
      ...keys.flatMap(({ pairs }) => pairs.map(({ own }) => own)),
      ...within((table) => table.className),
      ...within(qualifiedName),
      ...keys.flatMap(({ table, pairs }) =>
        pairs.map(({ own, other }) => `${table.className}.${own}.${other}`),
      ),
    ]),
  ];
}

/** `Pair → Cell (by pre)` */
export function describePath(path: Path): string {
  const steps = path.hops.map((hop) => {
    const attributes = [...new Set(heldKeys(hop).flatMap(tellingAttributes))].join(', ');
    const turns = hop.direction === 'across' ? `${path.turns.map((t) => t.className).join(' and ')} → ` : '';
    return `${turns}${hop.to.className}${attributes && ` (by ${attributes})`}`;
  });
  return [path.hops[0]?.from.className ?? 'The same row', ...steps].join(' → ');
}
