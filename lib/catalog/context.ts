import type { Db } from '@/lib/db/types';
import type { Catalog } from './types';

/** What every operation on a lab's data starts from: one account's connection and its view of the tables. */
export interface Context {
  db: Db;
  catalog: Catalog;
}
