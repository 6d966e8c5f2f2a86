import type { TableId } from '@/lib/catalog/types';
import { historyServer } from '@/lib/curation/history/record';
import type { Db } from '@/lib/db/types';
import { log } from '@/lib/log';
import { singleton } from '@/lib/singleton';
import { getState, stateFile } from '@/lib/state/client';
import type { Activity, TableProgress } from '../types';

const hourMs = 3_600_000;
export const throughputKeptMs = 7 * 24 * hourMs;
/** While work goes on, one record covers at least this long. */
const recordMs = 5000;
/** Across a longer gap between looks, nobody knows for how much of it work went on. */
const watchedMs = 90_000;
const recordsInPace = 20;
/** With no key finished for this long, and for the time of this many keys, the pace predicts nothing. */
const stalledAfter = { seconds: 60, keys: 20 };

interface Stretch {
  startedAt: Date;
  endedAt: Date;
  made: number;
  busySeconds: number;
}

interface Watch {
  at: number;
  done: number;
  running: boolean;
  custom: boolean;
  open: Stretch;
}

const stretchFrom = (at: number): Stretch => ({
  startedAt: new Date(at),
  endedAt: new Date(at),
  made: 0,
  busySeconds: 0,
});

/** Turns successive counts into a history of finished keys. An account is given it only for tables that it reads. */
export class PaceRecorder {
  private readonly watches = new Map<TableId, Watch>();

  constructor(
    private readonly history: Map<TableId, Stretch[]>,
    private readonly save: (table: TableId, stretch: Stretch) => void,
  ) {}

  observe(id: TableId, status: TableProgress): Pick<TableProgress, 'perMinute' | 'secondsLeft'> {
    const running = (status.reserved ?? 0) > status.abandoned;
    if (status.countedAt && status.done !== null) {
      this.advance(id, {
        at: Date.parse(status.countedAt),
        done: status.done,
        running,
        custom: status.customKeySource,
      });
    }
    const timed = (this.history.get(id) ?? [])
      .filter(({ busySeconds }) => busySeconds > 0)
      .slice(-recordsInPace);
    const made = timed.reduce((sum, stretch) => sum + stretch.made, 0);
    const seconds = timed.reduce((sum, stretch) => sum + stretch.busySeconds, 0);
    if (made === 0) return { perMinute: null, secondsLeft: null };
    const stuck = (status.errors ?? 0) + (status.ignored ?? 0) - status.leftOver + status.abandoned;
    const left = (status.remaining ?? 0) - stuck;
    const idleSeconds = this.watches.get(id)?.open.busySeconds ?? 0;
    const stalled = idleSeconds > Math.max(stalledAfter.seconds, (stalledAfter.keys * seconds) / made);
    return {
      perMinute: (60 * made) / seconds,
      secondsLeft: running && !stalled && left > 0 ? (left * seconds) / made : null,
    };
  }

  private advance(id: TableId, now: Omit<Watch, 'open'>): void {
    const last = this.watches.get(id);
    if (last && now.at <= last.at) return;
    // Counts under different key sources cannot be compared; those from the code are the ones to follow.
    if (last?.custom && !now.custom && now.at - last.at < hourMs) return;
    if (!last || last.custom !== now.custom)
      return void this.watches.set(id, { ...now, open: stretchFrom(now.at) });

    let { open } = last;
    const made = Math.max(now.done - last.done, 0);
    const watched = now.at - last.at <= watchedMs;
    open.made += made;
    open.endedAt = new Date(now.at);
    if (!watched) open.busySeconds = 0;
    else if (last.running || now.running) open.busySeconds += (now.at - last.at) / 1000;

    const complete = !now.running || !watched || (made > 0 && now.at - open.startedAt.getTime() >= recordMs);
    if (complete && open.made > 0) {
      const kept = (this.history.get(id) ?? []).filter(({ endedAt }) => now.at - +endedAt < throughputKeptMs);
      this.history.set(id, [...kept, open]);
      this.save(id, open);
    }
    if (complete) open = stretchFrom(now.at);
    this.watches.set(id, { ...now, open });
  }

  /** Keys that were finished between two looks are spread evenly over that time. */
  lastDay(tables: readonly TableId[], now = Date.now()): Activity['throughput'] {
    const first = (Math.floor(now / hourMs) - 23) * hourMs;
    const stretches = tables
      .flatMap((id) => this.history.get(id) ?? [])
      .filter(({ endedAt }) => +endedAt > first);
    return Array.from({ length: 24 }, (_, index) => {
      const start = first + index * hourMs;
      const made = stretches.reduce((sum, { startedAt, endedAt, made }) => {
        const overlap = Math.min(+endedAt, start + hourMs) - Math.max(+startedAt, start);
        return overlap > 0 ? sum + (made * overlap) / (+endedAt - +startedAt) : sum;
      }, 0);
      return { hour: new Date(start).toISOString(), made: Math.round(made * 100) / 100 };
    });
  }
}

const recorders = singleton('pace-recorders', () => new Map<string, Promise<PaceRecorder>>());

async function load(server: string): Promise<PaceRecorder> {
  const { throughput } = await getState();
  const history = new Map<TableId, Stretch[]>();
  const where = { server, endedAt: { gt: new Date(Date.now() - throughputKeptMs) } };
  for (const { table, ...stretch } of await throughput.findMany({ where, orderBy: { endedAt: 'asc' } })) {
    if (!history.get(table)?.push(stretch)) history.set(table, [stretch]);
  }
  return new PaceRecorder(history, (table, stretch) => {
    throughput
      .createMany({ data: [{ server, table, ...stretch }] })
      .catch((error: unknown) => log.warn({ err: error }, 'Throughput was not recorded'));
  });
}

export function paceRecorder(db: Db): Promise<PaceRecorder> {
  const server = historyServer(db);
  const key = `${server} ${stateFile()}`;
  let recorder = recorders.get(key);
  if (!recorder) {
    recorders.set(key, (recorder = load(server)));
    recorder.catch(() => recorders.delete(key));
  }
  return recorder;
}
