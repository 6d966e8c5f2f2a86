import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { openLab, targets, type Lab } from '@/testing/lab';
import { closeAllConnections, connect } from './connect';
import { sql } from './sql';

const limits = { connectionsPerAccount: 2, connectionsTotal: 3, idleSeconds: 60, queryTimeoutSeconds: 30 };

describe.each(targets.filter(({ generation }) => generation === 'modern'))(
  'connections on $name',
  (target) => {
    const onPostgres = target.engine === 'postgres';
    const sleep = (seconds: number) =>
      onPostgres ? sql`SELECT pg_sleep(${seconds})` : sql`SELECT SLEEP(${seconds})`;
    let lab: Lab;
    let item, child, many;

    const open = (changes = {}, account = lab.owner) =>
      connect(lab.server, account, { ...limits, ...changes });
    const connectionsOf = (user = lab.owner.user) =>
      lab.sql(
        onPostgres
          ? `SELECT pid AS id, query FROM pg_stat_activity WHERE usename = '${user}'`
          : `SELECT id AS id, info AS query FROM information_schema.processlist WHERE user = '${user}'`,
      );
    const sleeping = async () => (await connectionsOf()).filter(({ query }) => /sleep/i.test(query ?? ''));
    const killAll = async () => {
      for (const { id } of await connectionsOf())
        await lab.sql(onPostgres ? `SELECT pg_terminate_backend(${id})` : `KILL ${id}`);
    };
    const ids = async (db) => (await db.query(sql`SELECT id FROM ${item} ORDER BY id`)).map(({ id }) => id);

    beforeAll(async () => {
      lab = await openLab(target);
      const schema = lab.schema('db');
      [item, child, many] = ['item', 'child', 'many'].map((name) => sql.id(schema, name));
      const db = await open();
      await db.execute(sql`CREATE SCHEMA ${sql.id(schema)}`);
      await db.execute(sql`CREATE TABLE ${item} (id int PRIMARY KEY, note varchar(8))`);
      await db.execute(
        sql`CREATE TABLE ${child} (id int PRIMARY KEY, FOREIGN KEY (id) REFERENCES ${item} (id))`,
      );
      await db.execute(sql`CREATE TABLE ${many} (id int PRIMARY KEY)`);
      await db.execute(sql`INSERT INTO ${item} VALUES (1, 'a')`);
      await db.execute(sql`INSERT INTO ${child} VALUES (1)`);
      await db.execute(
        sql`INSERT INTO ${many} VALUES ${sql.join(Array.from({ length: 2500 }, (_, id) => sql`(${id})`))}`,
      );
    });
    afterEach(async () => {
      await closeAllConnections();
      await expect.poll(connectionsOf).toEqual([]);
    });
    afterAll(() => lab.close());

    test('text and names stay what they are', async () => {
      const db = await open();
      for (const text of ["it's", '\\', "\\'; --", '?', '$1', '"`', 'é😀', '\n\r\x1a']) {
        const name = `a${text.replace('😀', '')}z`;
        expect(await db.query(sql`SELECT ${text} AS ${sql.id(name)}`)).toEqual([{ [name]: text }]);
      }
      expect(Number((await db.query(sql`SELECT 1-${-2} AS n`))[0].n)).toBe(3);
    });

    test('a wrong password and an empty name are refused', async () => {
      await open();
      for (const account of [
        { ...lab.owner, password: 'wrong' },
        { ...lab.owner, password: '' },
        { user: '', password: '' },
      ]) {
        await expect(open({}, account)).rejects.toMatchObject({ code: 'unauthenticated' });
      }
    });

    test('server errors get their codes', async () => {
      const db = await open();
      const reader = await open({}, await lab.account({ [lab.schema('db')]: ['select'] }));
      const codeOf = (statement, as = db) => as.execute(statement).catch((error) => error.code);
      expect(await codeOf(sql`INSERT INTO ${item} VALUES (1, 'b')`)).toBe('duplicate');
      expect(await codeOf(sql`INSERT INTO ${child} VALUES (9)`)).toBe('missing_parent');
      expect(await codeOf(sql`DELETE FROM ${item}`)).toBe('has_dependents');
      expect(await codeOf(sql`INSERT INTO ${item} VALUES (2, 'much too long')`)).toBe('bad_value');
      expect(await codeOf(sql`SELECT gone FROM ${item}`)).toBe('not_found');
      expect(await codeOf(sql`INSERT INTO ${item} VALUES (2, 'b')`, reader)).toBe('forbidden');
      expect(await codeOf(sql`SELECT 1; SELECT 2`)).toBe('database_error');
    });

    test('a query past the time limit leaves the server', async () => {
      const db = await open({ queryTimeoutSeconds: 0.2 });
      await expect(db.query(sleep(60))).rejects.toMatchObject({
        code: 'timeout',
        message: expect.stringContaining('0.2 s'),
      });
      await expect.poll(sleeping).toEqual([]);
      expect(await ids(await open())).toEqual([1]);
    });

    test('an abandoned query leaves the server', async () => {
      const abandon = new AbortController();
      const outcome = (await open())
        .query(sleep(60), { signal: abandon.signal })
        .catch((error) => error.code);
      await expect.poll(sleeping).toHaveLength(1);
      abandon.abort();
      expect(await outcome).toBe('cancelled');
      await expect.poll(sleeping).toEqual([]);
    });

    test('a failed transaction leaves nothing', async () => {
      const db = await open();
      const work = db.transaction(async (transaction) => {
        await transaction.execute(sql`INSERT INTO ${item} VALUES (2, 'b')`);
        await transaction.execute(sql`INSERT INTO ${item} VALUES (1, 'again')`);
      });
      await expect(work).rejects.toMatchObject({ code: 'duplicate' });
      expect(await ids(db)).toEqual([1]);
    });

    test('a transaction whose connection is lost fails, even if the work ignores that', async () => {
      const db = await open();
      const work = db.transaction(async (transaction) => {
        await transaction.execute(sql`INSERT INTO ${item} VALUES (2, 'b')`);
        await killAll();
        await expect.poll(connectionsOf).toEqual([]);
        await transaction.execute(sql`INSERT INTO ${item} VALUES (3, 'c')`).catch(() => undefined);
      });
      await expect(work).rejects.toMatchObject({ code: 'database_unavailable' });
      expect(await ids(db)).toEqual([1]);
    });

    test('a stream gives every row, and one left early frees its connection', async () => {
      const db = await open({ connectionsPerAccount: 1 });
      const sizes = [];
      for await (const rows of db.stream(sql`SELECT id FROM ${many}`)) sizes.push(rows.length);
      expect(sizes).toEqual([1000, 1000, 500]);
      for await (const rows of db.stream(sql`SELECT a.id FROM ${many} a, ${many} b`))
        if (rows.length > 0) break;
      expect(await ids(db)).toEqual([1]);
    });

    test('a stream whose connection is lost fails instead of ending', async () => {
      const db = await open();
      const read = async () => {
        let batches = 0;
        for await (const rows of db.stream(sql`SELECT a.id FROM ${many} a, ${many} b`)) {
          if (rows.length > 0 && batches++ === 0) await killAll();
        }
      };
      await expect(read()).rejects.toMatchObject({ code: 'database_unavailable' });
    });

    test('connections are capped for each account and in all', async () => {
      const accounts = [lab.owner, await lab.account(), await lab.account()];
      const dbs = await Promise.all(accounts.map((account) => open({}, account)));
      const held = [0, 0, 0];
      const most = { one: 0, all: 0 };
      const hold = (place) =>
        dbs[place].transaction(async (transaction) => {
          held[place]++;
          most.one = Math.max(most.one, held[place]);
          most.all = Math.max(most.all, held[0] + held[1] + held[2]);
          await transaction.query(sleep(0.05));
          held[place]--;
        });
      await Promise.all([0, 0, 0, 0, 1, 1, 1, 2, 2].map(hold));
      expect(most.one).toBeLessThanOrEqual(2);
      expect(most.all).toBeLessThanOrEqual(3);
      expect(most.all).toBeGreaterThan(1);
    });

    test('a server that is out of connections says so, and serves again when one is free', async () => {
      const account = await lab.account();
      await lab.sql(
        `ALTER USER ${account.user} ${onPostgres ? 'CONNECTION LIMIT' : 'WITH MAX_USER_CONNECTIONS'} 1`,
      );
      const db = await open({}, account);
      await db.transaction(() =>
        expect(db.query(sql`SELECT 1`)).rejects.toMatchObject({ code: 'database_unavailable' }),
      );
      expect(await db.query(sql`SELECT 'again' AS word`)).toEqual([{ word: 'again' }]);
    });

    test('idle connections close, and lost ones are replaced', async () => {
      const db = await open({ idleSeconds: 0.05 });
      await expect.poll(connectionsOf).toEqual([]);
      expect(await ids(db)).toEqual([1]);
      await expect.poll(connectionsOf).toEqual([]);
      const lasting = await open();
      await killAll();
      await expect.poll(connectionsOf).toEqual([]);
      await expect.poll(() => ids(lasting)).toEqual([1]);
    });
  },
);
