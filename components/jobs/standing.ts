import type { TableProgress } from '@/lib/jobs/types';

/** Where keys stand, in the words of the pages. */
export interface Standing {
  total: number;
  done: number;
  running: number;
  waiting: number;
  failed: number;
  abandoned: number;
  ignored: number;
}

/** Job rows can outlive their keys, so the parts may add up to more than the total. */
export function standingOf(tables: readonly TableProgress[]): Standing {
  const sum = (read: (table: TableProgress) => number | null): number =>
    tables.reduce((all, table) => all + (read(table) ?? 0), 0);
  const held = ({ reserved, errors, ignored }: TableProgress): number =>
    (reserved ?? 0) + (errors ?? 0) + (ignored ?? 0);
  return {
    total: sum(({ total }) => total),
    done: sum(({ total, done }) => (total === null ? 0 : done)),
    running: sum(({ reserved, abandoned }) => (reserved ?? 0) - abandoned),
    waiting: sum((table) => Math.max((table.remaining ?? 0) - held(table), 0)),
    failed: sum(({ errors }) => errors),
    abandoned: sum(({ abandoned }) => abandoned),
    ignored: sum(({ ignored }) => ignored),
  };
}

/** Never 100 while a key is left. */
export const percentDone = ({ done, total }: Standing): number =>
  total === 0 ? 100 : Math.floor((100 * done) / total);

export function isSettled(table: TableProgress): boolean {
  const { running, waiting, failed, abandoned } = standingOf([table]);
  return table.state === 'counted' && table.total !== null && running + waiting + failed + abandoned === 0;
}
