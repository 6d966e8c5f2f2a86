import { formatCount } from '@/lib/format';
import type { TableProgress } from '@/lib/jobs/types';

/** How far one table, or all those of a collapsed schema, have been populated. */
export interface NodeStatus {
  /** From 0 to 1; null when the total is not known. */
  share: number | null;
  /** The total is only assumed. */
  assumed: boolean;
  running: number;
  errors: number;
  /** The whole of it in words. */
  text: string;
}

type Counts = Pick<
  TableProgress,
  'state' | 'total' | 'done' | 'reserved' | 'abandoned' | 'errors' | 'assumed'
>;

/** Nothing while a count is on its way, or where there is no work at all. */
export function statusOf(tables: Counts[]): NodeStatus | undefined {
  const sum = (name: Exclude<keyof Counts, 'state' | 'assumed'>): number =>
    tables.reduce((all, table) => all + (table[name] ?? 0), 0);
  const [total, done, errors, running] = [
    sum('total'),
    sum('done'),
    sum('errors'),
    sum('reserved') - sum('abandoned'),
  ];
  const known = tables.every((table) => table.total !== null && table.done !== null);
  const quiet = known ? total === 0 : tables.every((table) => table.state !== 'failed');
  if (quiet && errors + running === 0) return undefined;

  const assumed = tables.some((table) => table.assumed !== null);
  const parts = [
    known
      ? `${formatCount(done)} of ${assumed ? 'an assumed ' : ''}${formatCount(total)} done`
      : 'total not known',
    running > 0 && `${formatCount(running)} running`,
    errors > 0 && `${formatCount(errors)} failed`,
  ];
  const share = known && total > 0 ? done / total : null;
  return { share, assumed, running, errors, text: parts.filter(Boolean).join(', ') };
}
