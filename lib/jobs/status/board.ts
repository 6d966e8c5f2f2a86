import type { Context } from '@/lib/catalog/context';
import { topologicalOrder } from '@/lib/catalog/graph';
import { isAutoPopulated } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { fingerprint } from '@/lib/db/pool';
import { singleton } from '@/lib/singleton';
import { SharedResult } from '../shared-result';
import type { Activity, Job } from '../types';
import { LeftOver } from './left-over';
import { Tally } from './tally';

const forgetAfterMs = 30 * 60_000;

/** What all of one account's open pages share. */
interface Board {
  tally: Tally;
  leftOver: LeftOver;
  reservations: SharedResult<{ jobs: Job[]; problems: string[] }>;
  activity: SharedResult<Activity>;
  expiry?: NodeJS.Timeout;
}

/** By credentials, so that no account is ever shown another's counts. */
const boards = singleton('job-boards', () => new Map<string, Board>());

export function boardOf({ db }: Context): Board {
  const key = fingerprint(db.server, db.account);
  const board = boards.get(key) ?? {
    tally: new Tally(),
    leftOver: new LeftOver(),
    reservations: new SharedResult(),
    activity: new SharedResult(),
  };
  boards.set(key, board);
  board.expiry = board.expiry?.refresh() ?? setTimeout(() => boards.delete(key), forgetAfterMs).unref();
  return board;
}

/** After a change that we made ourselves, nobody is shown the counts from before it. */
export function expireStatus(): void {
  for (const board of boards.values()) {
    board.tally.expire();
    board.leftOver.expire();
    board.reservations.forget();
    board.activity.forget();
  }
}

const tablesOfCatalog = new WeakMap<Catalog, Table[]>();

/** The imported and computed tables that the account can read, parents first. */
export function populatedTables(catalog: Catalog): Table[] {
  let tables = tablesOfCatalog.get(catalog);
  if (!tables) {
    tables = topologicalOrder(catalog)
      .flatMap((id) => catalog.tables[id] ?? [])
      .filter((table) => isAutoPopulated(table) && table.can.select);
    tablesOfCatalog.set(catalog, tables);
  }
  return tables;
}
