import { getConfig } from '@/lib/config/config';
import { getState } from '@/lib/state/client';

const dayMs = 86_400_000;

export function undoExpiry(deletedAt: Date): Date {
  return new Date(deletedAt.getTime() + getConfig().curation.undoDays * dayMs);
}

/** Drops the copies of deletes too old to undo, and entries whose transaction died before it could commit. */
export async function forgetExpired(): Promise<void> {
  const state = await getState();
  const before = (days: number) => ({ lt: new Date(Date.now() - days * dayMs) });
  const expired = { status: { not: 'open' }, createdAt: before(getConfig().curation.undoDays) };
  await state.historyChunk.deleteMany({ where: { purpose: 'undo', change: { entry: expired } } });
  await state.historyEntry.deleteMany({ where: { status: 'open', createdAt: before(7) } });
}

export function keepForgettingExpired(onFailure: (error: unknown) => void): void {
  const forget = (): void => void forgetExpired().catch(onFailure);
  forget();
  setInterval(forget, dayMs / 24).unref();
}
