import { sql, type Sql } from '@/lib/db/sql';
import type { Db } from '@/lib/db/types';
import { isAppError } from '@/lib/errors';
import { freshMs, restPerCost } from '../shared-result';

/** Quick counts are sent together. If they take longer than this, each is tried alone, and then called slow. */
const quickMs = 700;
const batchSize = 25;
const lanes = { quick: 2, slow: 2 };
/** With many tables, those in which nothing is happening are counted for at most one part in this many of the time. */
const restPerRound = 4;
const trustShortcutMs = 5 * 60_000;

export interface TallyRow {
  label: string;
  a: number;
  b: number;
  c: number;
}

/** One counting query. */
export interface Probe {
  /** The same id means the same query. */
  id: string;
  /** What follows SELECT, giving `label`, `a`, `b` and `c`. */
  selection(): Sql;
  /** A cheaper selection, which is used for a while after `selection` has given equal `b` and `c`. */
  shortcut?(): Sql;
  /** Expected to be slow, until it has been timed. */
  large: boolean;
  /** Likely to have changed. */
  busy?: boolean;
}

export interface Tallied {
  rows: TallyRow[] | null;
  error: unknown;
  /** When `rows` were asked for. */
  at: number;
}

interface Slot extends Tallied {
  probe: Probe;
  mode: 'batch' | 'alone' | 'slow';
  costMs: number;
  triedAt: number;
  shortcutUntil: number;
  /** Rendering hundreds of queries anew would take as long as running them. */
  texts: { selection?: string; shortcut?: string };
  settled?: Promise<void>;
  settle?: () => void;
}

/** Keeps one account's counts. Slow ones have connections of their own, so that they hold back no other. */
export class Tally {
  private readonly slots = new Map<string, Slot>();
  private readonly queue: Slot[] = [];
  private readonly running = { quick: 0, slow: 0 };
  private changedAt = 0;
  private db?: Db;

  get(id: string): Tallied | undefined {
    return this.slots.get(id);
  }

  /** Counts again on the next look, whatever is on its way. */
  expire(): void {
    this.changedAt = Date.now();
  }

  /** Starts what is due. Resolves when all is fresh, except slow counts that have an earlier answer. */
  async refresh(db: Db, probes: readonly Probe[]): Promise<void> {
    this.db = db;
    const now = Date.now();
    const slots = probes.map((probe) => this.slotOf(probe));
    const roundMs = slots.reduce((sum, slot) => sum + (slot.mode === 'slow' ? 0 : slot.costMs), 0);
    for (const slot of slots) {
      const restMs = Math.max(
        freshMs,
        slot.costMs * restPerCost,
        slot.probe.busy ? 0 : roundMs * restPerRound,
      );
      const expired = slot.triedAt <= this.changedAt && slot.mode !== 'slow';
      if (slot.settled || (now - slot.triedAt < restMs && !expired)) continue;
      slot.settled = new Promise((resolve) => (slot.settle = resolve));
      this.queue.push(slot);
    }
    this.pump();
    await Promise.all(
      slots.flatMap((slot) => (slot.mode === 'slow' && slot.triedAt ? [] : (slot.settled ?? []))),
    );
  }

  /** Forgets the counts of tables that are gone, and of key sources that have changed. */
  keepOnly(probes: readonly Probe[]): void {
    const ids = new Set(probes.map(({ id }) => id));
    for (const id of this.slots.keys()) if (!ids.has(id)) this.slots.delete(id);
  }

  private slotOf(probe: Probe): Slot {
    const mode = probe.large ? 'slow' : 'batch';
    const slot: Slot = this.slots.get(probe.id) ?? {
      probe,
      mode,
      rows: null,
      error: null,
      at: 0,
      costMs: 0,
      triedAt: 0,
      shortcutUntil: 0,
      texts: {},
    };
    slot.probe = probe;
    this.slots.set(probe.id, slot);
    return slot;
  }

  private pump(): void {
    for (const lane of ['quick', 'slow'] as const) {
      while (this.db && this.running[lane] < lanes[lane]) {
        const slots = lane === 'slow' ? this.take('slow', 1) : this.takeQuick();
        if (slots.length === 0) break;
        this.running[lane]++;
        void this.count(this.db, slots).then(() => {
          this.running[lane]--;
          this.pump();
        });
      }
    }
  }

  private takeQuick(): Slot[] {
    const batch = this.take('batch', batchSize);
    return batch.length > 0 ? batch : this.take('alone', 1);
  }

  private take(mode: Slot['mode'], most: number): Slot[] {
    const taken = this.queue.filter((slot) => slot.mode === mode).slice(0, most);
    for (const slot of taken) this.queue.splice(this.queue.indexOf(slot), 1);
    return taken;
  }

  private async count(db: Db, slots: Slot[]): Promise<void> {
    const start = Date.now();
    const slow = slots[0]?.mode === 'slow';
    const finish = (slot: Slot, outcome: Partial<Tallied>): void => {
      Object.assign(slot, outcome, { triedAt: start, costMs: (Date.now() - start) / slots.length });
      slot.settled = undefined;
      slot.settle?.();
    };
    try {
      const ways = slots.map(({ probe, shortcutUntil }) =>
        probe.shortcut && start < shortcutUntil ? 'shortcut' : 'selection',
      );
      const selects = slots.map(({ probe, texts }, index) => {
        const way = ways[index]!;
        return sql.raw(`SELECT ${index} AS slot, ${(texts[way] ??= db.dialect.render(probe[way]!()))}`);
      });
      const rows = await db.query(sql.join(selects, sql` UNION ALL `), slow ? {} : { timeoutMs: quickMs });
      for (const [index, slot] of slots.entries()) {
        const own = rows
          .filter((row) => Number(row.slot) === index)
          .map(({ label, a, b, c }) => ({ label: String(label), a: Number(a), b: Number(b), c: Number(c) }));
        if (ways[index] === 'selection' && own.every(({ b, c }) => b === c))
          slot.shortcutUntil = start + trustShortcutMs;
        finish(slot, { rows: own, error: null, at: start });
        slot.mode =
          slot.costMs > quickMs / 2 ? 'slow' : slot.costMs > quickMs / batchSize ? 'alone' : 'batch';
      }
    } catch (error) {
      const tooSlow = !slow && isAppError(error, 'timeout');
      const culpritUnknown = slots.length > 1 && !isAppError(error, 'database_unavailable');
      for (const slot of slots) {
        if (!slow) slot.mode = tooSlow && !culpritUnknown ? 'slow' : 'alone';
        if (tooSlow || culpritUnknown) this.queue.push(slot);
        else finish(slot, { rows: null, error });
      }
    }
  }
}
