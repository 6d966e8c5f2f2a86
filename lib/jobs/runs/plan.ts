import type { Context } from '@/lib/catalog/context';
import { ancestors, descendants, topologicalOrder } from '@/lib/catalog/graph';
import { getQualifiedTable, isAutoPopulated, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table, TableId } from '@/lib/catalog/types';
import { getConfig } from '@/lib/config/config';
import { AppError, isAppError, messageOf } from '@/lib/errors';
import { parseRestriction } from '@/lib/query/restriction/parse';
import { printRestriction } from '@/lib/query/restriction/print';
import type { Has, Restriction } from '@/lib/query/restriction/tree';
import { getCode, type Code } from '../code/code';
import { lineage, type Renaming } from '../lineage';
import { populatedTables } from '../status/board';
import { keyCondition, keySourceOf } from '../status/key-source';
import { operateRefusal } from '../tables/job-actions';
import { countWaiting } from '../tables/job-keys';
import { getPopulatedTable } from '../tables/job-tables';
import { addressOf, type NamedTable } from '../types';
import { carryRestriction } from './carry-restriction';
import type { PlannedStep, RunPlan, RunRequest } from './types';

/** A restricted run hands its workers the list of its keys. */
export const maxListedKeys = 500_000;

const noCode = (table: Table): string =>
  `No module under "pipelines" in pipedeck.json defines ${qualifiedName(table)}.`;

/** The tables of which this account can start a run. */
export async function runnableTables(context: Context): Promise<NamedTable[]> {
  const allowed = populatedTables(context.catalog).filter((table) => !operateRefusal(table));
  if (allowed.length === 0) return [];
  const code = await getCode(context);
  return allowed.filter((table) => code.of(table)).map(addressOf);
}

/** Above the table asked for, `has` keeps its meaning only if the keys are the same or it looks further up. */
function hasAbove(catalog: Catalog, asked: Table, table: Table) {
  return (has: Has, renaming: Renaming): Restriction | null => {
    const { id } = getQualifiedTable(catalog, has.table);
    if (id === table.id || descendants(catalog, [table.id]).has(id) || has.via.length > 0) return null;
    const inKey = (name: string): boolean => name in renaming;
    const other = catalog.tables[id]?.primaryKey ?? [];
    const looksUp = ancestors(catalog, [table.id]).has(id) && other.every(inKey);
    return looksUp || asked.primaryKey.every(inKey) ? has : null;
  };
}

function neighbours(
  catalog: Catalog,
  code: Code,
  asked: Table,
  tree: Restriction | null,
  direction: 'upstream' | 'downstream',
) {
  return [...lineage(catalog, asked, direction)].flatMap(([id, routes]): [TableId, Restriction | null][] => {
    const table = catalog.tables[id];
    if (!table || !isAutoPopulated(table) || !table.can.select) return [];
    const names = keySourceOf(catalog, code, table).attributes.map(({ name }) => name);
    const usable = routes.map((route) =>
      Object.fromEntries(Object.entries(route).filter(([, as]) => names.includes(as))),
    );
    // Below it, the table asked for has its rows by then, and they can be asked.
    const hasBelow = (has: Has): Restriction => ({
      kind: 'has',
      table: qualifiedName(asked),
      where: has,
      via: 'any',
    });
    return [
      [
        id,
        tree &&
          carryRestriction(
            tree,
            usable,
            direction === 'upstream' ? hasAbove(catalog, asked, table) : hasBelow,
          ),
      ],
    ];
  });
}

async function planStep(
  context: Context,
  code: Code,
  table: Table,
  where: string,
  request: RunRequest,
): Promise<PlannedStep> {
  const own = code.of(table);
  const source = keySourceOf(context.catalog, code, table);
  const condition = keyCondition(context, source, where);
  // Workers find their own keys unless they are given a list, so an unrestricted run needs no count.
  const listed = where !== '' || request.maxCalls !== undefined;
  const count = await countWaiting(context, source, condition).catch((error: unknown) => {
    if (listed || !(isAppError(error, 'timeout') || isAppError(error, 'forbidden'))) throw error;
    return null;
  });
  const keys = count && Math.min(count.waiting, request.maxCalls ?? Infinity);
  if (listed && (keys ?? 0) > maxListedKeys)
    throw new AppError('too_large', 'A restricted run takes at most 500,000 keys. Set a maximum of calls.');
  return {
    ...addressOf(table),
    where,
    refusal: operateRefusal(table) ?? (own ? null : noCode(table)),
    runner: own && (own.pipeline.slurm ? 'slurm' : 'local'),
    keys,
    blocked: count?.blocked ?? { reserved: 0, error: 0, ignore: 0, delayed: 0 },
    assumed: source.assumed,
  };
}

/** What a run would do, table by table. A schedule asks for several tables at once. */
export async function planRun(
  context: Context,
  request: RunRequest,
  tableNames = [request.table],
): Promise<RunPlan> {
  const { catalog, db } = context;
  const { maxWorkers, workerAccount } = getConfig().runs;
  const asked = tableNames.map((name) => getPopulatedTable(catalog, name));
  const refusal = asked.map(operateRefusal).find(Boolean);
  if (refusal) throw new AppError('forbidden', refusal);
  if (request.workers > maxWorkers)
    throw new AppError('bad_request', `A run has at most ${maxWorkers} workers.`);
  const tree = parseRestriction(request.where);
  const code = await getCode(context, { exactFor: asked[0] });
  const unknown = asked.find((table) => !code.of(table));
  if (unknown) throw new AppError('not_configured', noCode(unknown));

  const wheres = new Map(asked.map(({ id }) => [id, tree ? request.where.trim() : '']));
  for (const table of asked) {
    keyCondition(context, keySourceOf(catalog, code, table), request.where);
    for (const direction of (['upstream', 'downstream'] as const).filter((one) => request[one])) {
      for (const [id, carried] of neighbours(catalog, code, table, tree, direction)) {
        const [where, earlier] = [printRestriction(carried), wheres.get(id)];
        wheres.set(
          id,
          earlier === undefined || earlier === where
            ? where
            : earlier && where && `(${earlier}) or (${where})`,
        );
      }
    }
  }

  const steps: PlannedStep[] = [];
  for (const table of topologicalOrder(catalog, wheres.keys()).flatMap((id) => catalog.tables[id] ?? [])) {
    const where = wheres.get(table.id) ?? '';
    const step = await planStep(context, code, table, where, request).catch((error: unknown): PlannedStep => {
      if (asked.includes(table) || !isAppError(error) || error.status >= 499) throw error;
      const blocked = { reserved: 0, error: 0, ignore: 0, delayed: 0 };
      return {
        ...addressOf(table),
        where,
        refusal: messageOf(error),
        runner: null,
        keys: null,
        blocked,
        assumed: null,
      };
    });
    steps.push(step);
  }
  return { steps, runAs: workerAccount?.user ?? db.account.user, maxWorkers };
}
