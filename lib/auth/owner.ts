import type { Db } from '@/lib/db/types';

/** The name under which an account's views, runs and history are kept. */
export function ownerOf(db: Db): string {
  return db.account.user;
}
