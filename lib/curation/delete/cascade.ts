import { descendants, topologicalOrder } from '@/lib/catalog/graph';
import { parentKeys, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table, TableId } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';
import { plural } from '@/lib/format';
import { masterLink, type MasterLink } from './master-link';
import { identityOfTuple, isSameSet, listedRows, type RowSet, type RowSetReader } from './row-set';

export interface Cascade {
  /** One for each table that loses rows, parents first. */
  sets: RowSet[];
  /** By table, the rows that go only because a part of theirs does. */
  mastersTaken: Map<TableId, number>;
}

interface Reach {
  sets: Map<TableId, RowSet>;
  /** Parts that were reached other than through their masters. */
  exposedParts: { set: RowSet; link: MasterLink }[];
}

/** The seeds and all that depends on them. */
export async function reach(catalog: Catalog, reader: RowSetReader, seeds: RowSet[]): Promise<Reach> {
  const starts = seeds.map((seed) => seed.table.id);
  const order = topologicalOrder(catalog, [...starts, ...descendants(catalog, starts)]);
  const found: Reach = { sets: new Map(), exposedParts: [] };
  for (const id of order) {
    const table = catalog.tables[id];
    // Rows that the account cannot read stop the delete through their foreign keys, if there are any.
    if (!table?.can.select) continue;
    const link = masterLink(catalog, table);
    const candidates = seeds.filter((seed) => seed.table.id === id);
    let throughMaster: RowSet | undefined;
    for (const key of parentKeys(catalog, id)) {
      const parents = found.sets.get(key.parent);
      if (!parents) continue;
      const set = await reader.children(parents, key, table);
      const twin = candidates.find((candidate) => isSameSet(candidate, set));
      if (!twin) candidates.push(set);
      if (key === link?.through) throughMaster = twin ?? set;
    }

    const filled: RowSet[] = [];
    for (const set of candidates) if (await reader.hasRows(set)) filled.push(set);
    const [first] = filled;
    if (!first) continue;
    const isExposed = link !== null && filled.some((set) => set !== throughMaster);
    // An exposed part is fixed by its keys, so that a row added meanwhile cannot go without its master.
    const set = filled.length > 1 || isExposed ? await reader.union(table, filled) : first;
    found.sets.set(id, set);
    if (isExposed) found.exposedParts.push({ set, link });
  }
  await refuseCycles(catalog, reader, order, found.sets);
  return found;
}

/** DataJoint declares no cycles, but other tables may have them, and then no order of deletes is safe. */
async function refuseCycles(
  catalog: Catalog,
  reader: RowSetReader,
  order: TableId[],
  sets: Map<TableId, RowSet>,
): Promise<void> {
  const placeOf = new Map(order.map((id, place) => [id, place]));
  for (const [place, id] of order.entries()) {
    for (const key of parentKeys(catalog, id)) {
      const [table, parents] = [catalog.tables[id], sets.get(key.parent)];
      if (!table?.can.select || !parents || (placeOf.get(key.parent) ?? -1) < place) continue;
      if (await reader.hasRows(await reader.children(parents, key, table))) {
        throw new AppError(
          'has_dependents',
          `Rows of ${qualifiedName(table)} refer to these through foreign keys that form a cycle. Delete those rows first.`,
        );
      }
    }
  }
}

/** The rows of a master that the rows of its part belong to. */
export async function mastersOf(
  catalog: Catalog,
  reader: RowSetReader,
  parts: RowSet,
  link: MasterLink,
): Promise<RowSet> {
  const master = catalog.tables[link.master];
  if (!master?.can.select) {
    throw new AppError(
      'forbidden',
      `${qualifiedName(parts.table)} is a part of a table that this account may not read.`,
    );
  }
  const values = await reader.tuples(
    parts,
    link.attributes.map(({ child }) => child),
  );
  return listedRows(
    reader.dialect,
    master,
    link.attributes.map(({ parent }) => parent),
    values,
  );
}

function partWithoutMaster(part: Table, master: Table, count: number): AppError {
  return new AppError(
    'conflict',
    `Nothing was deleted. This would take rows of the part ${qualifiedName(part)} and leave ${plural(count, 'row')} of ` +
      `its master ${master.className} incomplete. Take the masters too (masters=true), with all that depends on them.`,
    { needsMasters: true },
  );
}

/** What goes with the seeds. A part never goes without its master, row by row. */
export async function planCascade(
  catalog: Catalog,
  reader: RowSetReader,
  seeds: RowSet[],
  takeMasters: boolean,
): Promise<Cascade> {
  const mastersTaken = new Map<TableId, number>();
  for (const allSeeds = [...seeds]; ;) {
    const { sets, exposedParts } = await reach(catalog, reader, allSeeds);
    const seedsBefore = allSeeds.length;
    const going = new Map<TableId, Set<string>>();
    for (const { set, link } of exposedParts) {
      const needed = await mastersOf(catalog, reader, set, link);
      const master = needed.table;
      const reached = sets.get(master.id);
      const keysGoing =
        going.get(master.id) ??
        new Set((reached ? await reader.tuples(reached, master.primaryKey) : []).map(identityOfTuple));
      going.set(master.id, keysGoing);
      const left = (await reader.tuples(needed, master.primaryKey)).filter(
        (key) => !keysGoing.has(identityOfTuple(key)),
      );
      if (left.length === 0) continue;
      if (!takeMasters) throw partWithoutMaster(set.table, master, left.length);
      for (const key of left) keysGoing.add(identityOfTuple(key));
      allSeeds.push(reader.keyed(master, left));
      mastersTaken.set(master.id, (mastersTaken.get(master.id) ?? 0) + left.length);
    }
    if (allSeeds.length === seedsBefore) return { sets: [...sets.values()], mastersTaken };
  }
}
