import { sql } from '@/lib/db/sql';
import type { Queryable } from '@/lib/db/types';
import { isAppError, type AppError } from '@/lib/errors';
import { explainRefusal, findDuplicates, findMissingParents, isRefusal, type WriteTarget } from '../explain';
import { mostProblems, type Problem } from '../problems';
import type { NewRow } from './new-row';
import {
  fillKeyClock,
  renderBlobs,
  rowRenderer,
  runInsert,
  statementsOf,
  type InsertTarget,
  type RenderedRow,
} from './statements';

export function writeTargetOf({ context, transaction, table }: InsertTarget): WriteTarget {
  return { catalog: context.catalog, queries: transaction, table };
}

/** Gives the database's refusal, after which the transaction goes on as if `write` had not run. */
export async function attempt(
  transaction: Queryable,
  write: () => Promise<unknown>,
): Promise<AppError | undefined> {
  await transaction.execute(sql`SAVEPOINT attempt`);
  let refusal: AppError | undefined;
  try {
    await write();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    refusal = error;
    await transaction.execute(sql`ROLLBACK TO SAVEPOINT attempt`);
  }
  await transaction.execute(sql`RELEASE SAVEPOINT attempt`);
  return refusal;
}

/** What looking rows up can tell, without writing. */
export async function findConflicts(target: WriteTarget, rows: readonly NewRow[]): Promise<Problem[]> {
  return [...(await findMissingParents(target, rows)), ...(await findDuplicates(target, rows))];
}

/**
 * Inserts the rows that can be, and says what is wrong with the others.
 * The caller must roll the transaction back if there is any problem.
 */
export async function tryInsert(target: InsertTarget, rows: readonly NewRow[]): Promise<Problem[]> {
  await fillKeyClock(target, rows);
  const problems: Problem[] = [];
  const render = rowRenderer(target);
  const rendered: RenderedRow[] = [];
  for (const row of rows) {
    try {
      rendered.push(render(row, row.blobs && (await renderBlobs(target, row))));
    } catch (error) {
      if (!isAppError(error) || error.status >= 499) throw error;
      const attribute = error.details?.attribute;
      const attributes = typeof attribute === 'string' ? [attribute] : Object.keys(row.blobs ?? {});
      problems.push({ code: error.code, message: error.message, attributes, row: row.number });
    }
  }

  const lookup = writeTargetOf(target);
  async function bisect(run: RenderedRow[]): Promise<void> {
    if (run.length === 0 || problems.length >= mostProblems) return;
    const refusal = await attempt(target.transaction, () => runInsert(target, run));
    if (!refusal) return;
    if (run.length === 1) return void problems.push(...(await explainRefusal(lookup, run[0]!.row, refusal)));
    const half = run.length >> 1;
    await bisect(run.slice(0, half));
    await bisect(run.slice(half));
  }

  for (const run of statementsOf(target.table, rendered)) {
    if (problems.length >= mostProblems) break;
    if (!(await attempt(target.transaction, () => runInsert(target, run)))) continue;
    // The server names one fault and no row. Looking up finds most, and halving the run finds the others.
    const conflicts = await findConflicts(
      lookup,
      run.map(({ row }) => row),
    );
    problems.push(...conflicts);
    const known = new Set(conflicts.map(({ row }) => row));
    await bisect(run.filter(({ row }) => !known.has(row.number)));
  }
  return problems.sort((a, b) => a.row - b.row);
}
