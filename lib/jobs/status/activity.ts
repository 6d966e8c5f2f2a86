import type { Context } from '@/lib/catalog/context';
import { findTable, qualifiedName } from '@/lib/catalog/lookup';
import { messageOf } from '@/lib/errors';
import { errorGroups } from '../tables/causes';
import type { Activity, ErrorGroup } from '../types';
import { boardOf, populatedTables } from './board';
import { paceRecorder } from './pace';
import { getProgress, sharedReservations } from './progress';

/** Errors by cause, reservations, and recent throughput. */
export function getActivity(context: Context): Promise<Activity> {
  return boardOf(context).activity.get(async () => {
    const { tables } = await getProgress(context, { waitMs: 500 });
    const reservations = await sharedReservations(context);
    const problems = [...reservations.problems];
    const errors: ErrorGroup[] = [];
    for (const status of tables) {
      const table = findTable(context.catalog, status.schema, status.name);
      // Null is a job table that is not counted yet or cannot be read; either way, look.
      if (!table || status.errors === 0) continue;
      try {
        errors.push(...(await errorGroups(context, table)));
      } catch (error) {
        problems.push(`The errors of ${qualifiedName(table)} could not be read. ${messageOf(error)}`);
      }
    }
    const ids = populatedTables(context.catalog).map(({ id }) => id);
    return {
      errors: errors.sort((one, other) => other.count - one.count),
      reservations: reservations.jobs,
      problems,
      throughput: (await paceRecorder(context.db)).lastDay(ids),
    };
  });
}
