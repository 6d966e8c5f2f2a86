import { once } from 'node:events';
import { createConnection } from 'node:net';
import { loadCatalog } from '@/lib/catalog/load';
import type { Catalog } from '@/lib/catalog/types';
import type { Config } from '@/lib/config/config';
import { connect } from '@/lib/db/connect';
import type { Dialect } from '@/lib/db/dialect';
import type { Account } from '@/lib/db/types';
import { isAppError, messageOf } from '@/lib/errors';
import { workerAccount } from '@/lib/jobs/code/worker-account';
import { about, counted, type Finding } from './finding';

const PRODUCTS = {
  mariadb: { name: 'MariaDB', oldest: '10.3' },
  mysql: { name: 'MySQL', oldest: '5.7' },
  postgres: { name: 'PostgreSQL', oldest: '15' },
};

const { ok, warning, problem } = about('Database');

/** The catalog is null unless the account got in. */
export async function checkDatabase(
  { server, database, files }: Config,
  account: Account | undefined,
): Promise<{ findings: Finding[]; catalog: Catalog | null }> {
  const only = (finding: Finding) => ({ findings: [finding], catalog: null });
  const address = `${server.host}:${server.port}`;
  const setAddress = `DJ_HOST, DJ_PORT and DJ_BACKEND, or ${files.datajoint ?? "start in the folder of DataJoint's configuration"}`;

  const socket = createConnection(server.port, server.host);
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(10_000) });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason = code === 'ABORT_ERR' ? 'timed out' : code;
    return only(
      problem(
        `Nothing answers at ${address} (${reason}).`,
        `Start the server, or correct its address: ${setAddress}.`,
      ),
    );
  } finally {
    socket.destroy();
  }
  if (!account)
    return only(
      warning(
        `${address} answers, but there is no account to look further with.`,
        'Run again with --user NAME.',
      ),
    );

  try {
    const db = await connect(server, account, database);
    const catalog = await loadCatalog(db);
    return { findings: [checkVersion(db.dialect, address), checkTables(catalog, account)], catalog };
  } catch (error) {
    const message = messageOf(error);
    if (isAppError(error, 'unauthenticated'))
      return only(
        problem(
          `${address} refused the account ${account.user}.`,
          'Check its password, and that it may connect from this machine.',
        ),
      );
    if (/TLS|SSL|secure|certificate/i.test(message))
      return only(
        problem(
          message,
          "Turn on TLS in the server, name its CA in database.tlsCa, or unset DataJoint's database.use_tls.",
        ),
      );
    return only(
      problem(message, `Check that this is a ${server.backend} server, and its address: ${setAddress}.`),
    );
  }
}

function checkVersion({ product, version }: Dialect, address: string): Finding {
  const { name, oldest } = PRODUCTS[product];
  const number = /\d+(\.\d+)*/.exec(version)?.[0] ?? version;
  return number.localeCompare(oldest, 'en', { numeric: true }) < 0
    ? warning(
        `${name} ${number} at ${address} is older than Pipedeck is written for.`,
        `Upgrade it to ${oldest} or later.`,
      )
    : ok(`${name} ${number} at ${address}`);
}

function checkTables({ schemas, tables }: Catalog, { user }: Account): Finding {
  const readable = Object.values(tables).filter((table) => table.can.select).length;
  return readable
    ? ok(`${user} reads ${counted(readable, 'table')} in ${counted(schemas.length, 'schema')}`)
    : warning(
        `${user} can read no table.`,
        "Grant it SELECT on the pipeline's schemas; docs/deploy.md has the statements.",
      );
}

export async function checkWorkerAccount({ server, database }: Config): Promise<Finding[]> {
  const report = about('Worker account');
  try {
    const account = workerAccount();
    if (!account) return [];
    const { tables } = await loadCatalog(await connect(server, account, database));
    const writable = Object.values(tables).filter(
      ({ tier, can }) => can.insert && (tier === 'imported' || tier === 'computed'),
    );
    return writable.length
      ? [report.ok(`${account.user} may populate ${counted(writable.length, 'table')}`)]
      : [
          report.problem(
            `${account.user} may populate no table.`,
            "Give it an operator's grants; docs/deploy.md has the statements.",
          ),
        ];
  } catch (error) {
    return [report.problem(messageOf(error), 'Correct runs.workerAccount, or the password that it names.')];
  }
}
