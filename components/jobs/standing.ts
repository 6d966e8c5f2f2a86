import type { TableProgress } from '@/lib/jobs/types';

/** Where keys stand, in the words of the pages. */
export interface Standing {
  total: number;
  done: number;
  running: number;
  /** Those of the running whose worker this account cannot see. */
  unconfirmed: number;
  waiting: number;
  failed: number;
  abandoned: number;
  ignored: number;
}

/** Job rows can outlive their keys, so the parts may add up to more than the total. */
export function standingOf(tables: readonly TableProgress[]): Standing {
  const sum = (read: (table: TableProgress) => number | null): number =>
    tables.reduce((all, table) => all + (read(table) ?? 0), 0);
  const held = ({ reserved, errors, ignored, leftOver }: TableProgress): number =>
    (reserved ?? 0) + (errors ?? 0) + (ignored ?? 0) - leftOver;
  return {
    total: sum(({ total }) => total),
    done: sum(({ total, done }) => (total === null ? 0 : done)),
    running: sum(({ reserved, abandoned }) => (reserved ?? 0) - abandoned),
    unconfirmed: sum(({ unconfirmed }) => unconfirmed),
    waiting: sum((table) => Math.max((table.remaining ?? 0) - held(table), 0)),
    failed: sum(({ errors }) => errors),
    abandoned: sum(({ abandoned }) => abandoned),
    ignored: sum(({ ignored }) => ignored),
  };
}

/** A reservation is a running job only as far as its worker is seen to be there. */
export const runningWord = ({ unconfirmed }: Standing): string => (unconfirmed > 0 ? 'Reserved' : 'Running');

/** Never 100 while a key is left. */
export const percentDone = ({ done, total }: Standing): number =>
  total === 0 ? 100 : Math.floor((100 * done) / total);

export function isSettled(table: TableProgress): boolean {
  const { running, waiting, failed, abandoned } = standingOf([table]);
  return table.state === 'counted' && table.total !== null && running + waiting + failed + abandoned === 0;
}
