import { contextOf } from '@/lib/auth/open';
import type { Context } from '@/lib/catalog/context';

/** The first worker to start declares the job table, which a script expects to see straight after. */
export function withRecentCatalog({ db }: Context): Promise<Context> {
  return contextOf(db, 1000);
}
