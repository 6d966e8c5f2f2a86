import type { Table } from '@/lib/catalog/types';
import { describeValues, uniqueSets } from '../explain';
import type { Problem } from '../problems';
import { identityOf, tupleOf } from '../stored-rows';
import type { NewRow } from './new-row';

export type RepeatFinder = ReturnType<typeof createRepeatFinder>;

/** Finds rows that collide with an earlier row of the same request. */
export function createRepeatFinder(table: Table) {
  const sets = uniqueSets(table).map((set) => ({ ...set, seen: new Map<string, number>() }));
  const keys = table.primaryKey.length > 0 ? sets[0]?.seen : undefined;

  return {
    /** Remembers the row, unless it repeats another. `first` is set when they share the primary key. */
    add({ values, number }: NewRow): { problem: Problem; first?: number } | undefined {
      for (const { attributes, label, seen } of sets) {
        const tuple = tupleOf(values, attributes);
        if (!tuple) continue;
        const identity = identityOf(tuple);
        const first = seen.get(identity);
        if (first === undefined) {
          seen.set(identity, number);
          continue;
        }
        const message = `Row ${first} also has ${describeValues(attributes, tuple)} (${label}).`;
        const problem: Problem = { code: 'duplicate', message, attributes, row: number };
        return seen === keys ? { problem, first } : { problem };
      }
      return undefined;
    },

    /** A row that the server's collation finds equal may be one of the request's own, which nobody can open. */
    reword(problem: Problem): Problem {
      const tuple = problem.existing && tupleOf(problem.existing, table.primaryKey);
      const first = tuple && keys?.get(identityOf(tuple));
      if (first === undefined || first >= problem.row) return problem;
      const message = `Row ${first} has the same ${problem.attributes.join(', ')}, as the database compares them.`;
      return { ...problem, message, existing: undefined };
    },
  };
}
