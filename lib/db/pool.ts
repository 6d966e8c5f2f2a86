import { createHmac, randomBytes } from 'node:crypto';
import { AppError } from '@/lib/errors';
import { singleton } from '@/lib/singleton';
import type { Connection } from './driver';
import { openMysql } from './mysql/driver';
import { openPostgres } from './postgres/driver';
import type { Account, PoolLimits, ServerSettings } from './types';

const longestWaitMs = 30_000;

export function openConnection(server: ServerSettings, account: Account): Promise<Connection> {
  if (account.user === '' || `${account.user}${account.password}`.includes('\0')) {
    // A driver would put the operating system's user in place of an empty name, and cut a name at a NUL.
    return Promise.reject(new AppError('unauthenticated', 'Give the name of a database account.'));
  }
  return (server.backend === 'postgresql' ? openPostgres : openMysql)(server, account);
}

/** Tells credentials apart without holding the password. Valid in this process only. */
export function fingerprint(server: ServerSettings, account: Account): string {
  return createHmac(
    'sha256',
    singleton('fingerprint-key', () => randomBytes(32)),
  )
    .update(
      JSON.stringify([server.host, server.port, server.database, server.tls, account.user, account.password]),
    )
    .digest('base64');
}

export interface Lease {
  connection: Connection;
  release(): void;
}

/** A place under the caps: taken before its connection opens, and given up when that closes. */
interface Slot {
  credentials: string;
  openedAt: number;
  connection?: Connection;
  /** Set while the connection is idle. */
  idleTimer?: NodeJS.Timeout;
}

interface Waiter {
  credentials: string;
  limits: PoolLimits;
  grant(slot: Slot): void;
}

/** The connections of all accounts. A library's pool serves one account, and could not cap their sum. */
class Pool {
  private readonly slots = new Set<Slot>();
  private readonly waiters = new Set<Waiter>();

  async acquire(
    server: ServerSettings,
    account: Account,
    limits: PoolLimits,
    signal?: AbortSignal,
  ): Promise<Lease> {
    const slot = await this.waitForSlot(fingerprint(server, account), limits, signal);
    try {
      slot.connection ??= await openConnection(server, account);
    } catch (error) {
      this.discard(slot);
      this.serveWaiters();
      throw error;
    }
    return { connection: slot.connection, release: () => this.release(slot, limits) };
  }

  closeAll(): void {
    for (const slot of this.slots) this.discard(slot, slot.idleTimer === undefined);
  }

  private waitForSlot(credentials: string, limits: PoolLimits, signal?: AbortSignal): Promise<Slot> {
    const free = this.takeSlot(credentials, limits);
    if (free) return Promise.resolve(free);
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiters.delete(waiter);
        clearTimeout(timer);
        signal?.removeEventListener('abort', abandon);
      };
      const fail = (error: AppError): void => {
        leave();
        reject(error);
      };
      const abandon = (): void => fail(new AppError('cancelled', 'The request was abandoned.'));
      const timer = setTimeout(
        () =>
          fail(
            new AppError(
              'database_unavailable',
              'All connections to the database are busy. Try again shortly.',
            ),
          ),
        longestWaitMs,
      );
      const waiter: Waiter = {
        credentials,
        limits,
        grant(slot) {
          leave();
          resolve(slot);
        },
      };
      this.waiters.add(waiter);
      signal?.addEventListener('abort', abandon);
    });
  }

  private takeSlot(credentials: string, limits: PoolLimits): Slot | undefined {
    let own = 0;
    let othersIdle: Slot | undefined;
    for (const slot of this.slots) {
      const idle = slot.idleTimer !== undefined;
      if (idle && !this.isReusable(slot, limits)) this.discard(slot);
      else if (slot.credentials !== credentials) othersIdle ??= idle ? slot : undefined;
      else if (!idle) own += 1;
      else {
        clearTimeout(slot.idleTimer);
        slot.idleTimer = undefined;
        return slot;
      }
    }
    if (own >= limits.connectionsPerAccount) return undefined;
    if (this.slots.size >= limits.connectionsTotal) {
      if (!othersIdle) return undefined;
      this.discard(othersIdle);
    }
    const slot: Slot = { credentials, openedAt: performance.now() };
    this.slots.add(slot);
    return slot;
  }

  private isReusable(slot: Slot, limits: PoolLimits): boolean {
    const ageSeconds = (performance.now() - slot.openedAt) / 1000;
    return slot.connection?.closed === false && ageSeconds < (limits.recheckSeconds ?? Infinity);
  }

  private release(slot: Slot, limits: PoolLimits): void {
    if (!this.isReusable(slot, limits)) this.discard(slot);
    else slot.idleTimer = setTimeout(() => this.discard(slot), limits.idleSeconds * 1000).unref();
    this.serveWaiters();
  }

  private discard(slot: Slot, abruptly = false): void {
    clearTimeout(slot.idleTimer);
    this.slots.delete(slot);
    slot.connection?.close(abruptly);
  }

  private serveWaiters(): void {
    for (const waiter of this.waiters) {
      const slot = this.takeSlot(waiter.credentials, waiter.limits);
      if (slot) waiter.grant(slot);
    }
  }
}

export const pool = singleton('pool', () => new Pool());
