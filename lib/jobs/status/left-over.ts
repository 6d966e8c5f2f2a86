import type { Context } from '@/lib/catalog/context';
import type { TableId } from '@/lib/catalog/types';
import { SharedResult } from '../shared-result';
import { leftOverJobs } from '../tables/job-keys';
import { readJobs } from '../tables/read-jobs';
import type { TableProgress } from '../types';
import type { KeySource } from './key-source';

/** Keys can change places while every count stays the same. */
const recheckMs = 60_000;

/** Failed and ignored jobs outlive their keys, and must not then be taken for the keys that wait. */
export class LeftOver {
  private readonly known = new Map<TableId, { count: number; basis: string; at: number }>();
  private readonly round = new SharedResult<void>();

  of({ table }: KeySource, { remaining, errors, ignored }: TableProgress): number {
    const held = (errors ?? 0) + (ignored ?? 0);
    if (remaining === null) return 0;
    return Math.min(Math.max(this.known.get(table.id)?.count ?? 0, held - remaining), held);
  }

  /** Looks again in the tables whose counts have changed. */
  async refresh(context: Context, tables: { source: KeySource; status: TableProgress }[]): Promise<void> {
    const due = tables.flatMap(({ source, status: { total, remaining, errors, ignored } }) => {
      if (!remaining || !(errors || ignored)) return [];
      const basis = [total, remaining, errors, ignored].join();
      const last = this.known.get(source.table.id);
      return last?.basis === basis && Date.now() - last.at < recheckMs ? [] : { source, basis };
    });
    if (due.length === 0) return;
    await this.round.get(async () => {
      for (const { source, basis } of due) {
        const jobs = await readJobs(context, source.table, ['error', 'ignore'])
          .then((held) => leftOverJobs(context, source, held))
          // The counts themselves tell of a table that cannot be read.
          .catch(() => []);
        this.known.set(source.table.id, { count: jobs.length, basis, at: Date.now() });
      }
    });
  }

  expire(): void {
    this.round.forget();
  }
}
