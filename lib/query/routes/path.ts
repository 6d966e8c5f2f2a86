import type { Table } from '@/lib/catalog/types';

/**
 * A step from rows of one table to the rows of another whose paired attributes are equal. It stands for a
 * whole chain of foreign keys wherever the chain hands these attributes on.
 */
export interface Hop {
  from: Table;
  to: Table;
  /** `across` passes through a shared parent without reading it. */
  direction: 'up' | 'down' | 'across';
  pairs: { from: string; to: string }[];
  /** Other attributes of the chain's first key. A NULL in one of them means that the row refers to nothing. */
  present: { from: string[]; to: string[] };
  /** Between a master and its part, against the direction of the rest of the path. */
  throughPart: boolean;
}

export interface Path {
  relation: 'same' | 'upstream' | 'downstream' | 'shared';
  hops: Hop[];
  /** For `shared`: the parents at which it turns. */
  turns: Table[];
  /** From the lower table upwards. Paths with equal steps differ at most in which rows refer to nothing. */
  steps: string[];
}

export function reverseHops(hops: readonly Hop[]): Hop[] {
  return hops.toReversed().map((hop) => ({
    from: hop.to,
    to: hop.from,
    direction: ({ up: 'down', down: 'up', across: 'across' } as const)[hop.direction],
    pairs: hop.pairs.map(({ from, to }) => ({ from: to, to: from })),
    present: { from: hop.present.to, to: hop.present.from },
    throughPart: hop.throughPart,
  }));
}

export function crossesParts(path: Pick<Path, 'hops'>): boolean {
  return path.hops.some((hop) => hop.throughPart);
}

/** The other table is part of what identifies a row: its key is within this table's primary key. */
export function isPrimary({ hops: [hop, another] }: Pick<Path, 'hops'>): boolean {
  return !!hop && !another && hop.pairs.every(({ from }) => hop.from.primaryKey.includes(from));
}

const partStep = 'part ';

export function stepOf(hop: Hop): string {
  const pairs = hop.pairs.map(({ from, to }) => JSON.stringify([from, to])).sort();
  return `${hop.throughPart ? partStep : ''}${hop.to.id} ${pairs.join()}`;
}

/** Paths that are the same, or that part ways only in which part of a master they take, as at a merge table. */
export function areAlternatives(one: Path, other: Path): boolean {
  if (one.relation !== other.relation) return false;
  const index = one.steps.findIndex((step, at) => step !== other.steps[at]);
  if (index === -1) return one.steps.length === other.steps.length;
  return [one, other].every((path) => path.steps[index]?.startsWith(partStep));
}

/** Two consecutive hops as one, where the first supplies every attribute that the second starts from. */
export function composeHops(first: Hop, second: Hop): Hop | undefined {
  const pairs: Hop['pairs'] = [];
  for (const { from, to } of second.pairs) {
    const source = first.pairs.find((pair) => pair.to === from);
    if (!source) return undefined;
    pairs.push({ from: source.from, to });
  }
  const dropped = first.from.attributes
    .filter(({ name, nullable }) => nullable && first.pairs.some(({ from }) => from === name))
    .map(({ name }) => name)
    .filter((name) => !pairs.some(({ from }) => from === name));
  const present = { from: [...first.present.from, ...dropped].sort(), to: second.present.to };
  return { ...second, from: first.from, pairs, present };
}
