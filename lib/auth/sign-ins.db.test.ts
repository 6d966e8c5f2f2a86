import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { findTable } from '@/lib/catalog/lookup';
import { sql } from '@/lib/db/sql';
import { stateFile } from '@/lib/state/client';
import { openLab, targets, type Lab } from '@/testing/lab';
import { tryAccount } from './attempts';
import { contextOf } from './open';
import { resumeSignIn, signIn, signOut } from './sign-ins';

describe.each(targets.filter(({ generation }) => generation === 'modern'))('sign-in on $name', (target) => {
  const onPostgres = target.engine === 'postgres';
  let lab: Lab;
  const outcome = (promise) =>
    promise.then(
      () => 'ok',
      (error) => error.code,
    );

  beforeAll(async () => {
    lab = await openLab(target);
    lab.configure({ signIn: { recheckSeconds: 0.2, attemptsPerMinute: 3 } });
  });
  afterAll(() => lab.close());

  test('lasts until sign-out, and the state folder holds neither password nor token', async () => {
    const { token } = await signIn(lab.owner, null);
    expect((await resumeSignIn(token)).account).toEqual(lab.owner);
    const folder = path.dirname(stateFile());
    const stored = readdirSync(folder)
      .map((file) => readFileSync(path.join(folder, file), 'latin1'))
      .join('');
    expect(stored).toContain(lab.owner.user);
    for (const secret of [lab.owner.password, btoa(lab.owner.password), token])
      expect(stored).not.toContain(secret);
    expect(statSync(stateFile()).mode & 0o077).toBe(0);
    await signOut(token);
    expect(await outcome(resumeSignIn(token))).toBe('unauthenticated');
  });

  test('expires', async () => {
    lab.configure({ signIn: { expiryHours: 0.1 / 3600 } });
    const { token } = await signIn(lab.owner, null);
    lab.configure({ signIn: { expiryHours: 1 } });
    await expect.poll(() => outcome(resumeSignIn(token))).toBe('unauthenticated');
  });

  test('ends when the password is changed', async () => {
    const account = await lab.account();
    const { token } = await signIn(account, null);
    await lab.sql(`ALTER USER ${account.user} ${onPostgres ? 'PASSWORD' : 'IDENTIFIED BY'} 'another'`);
    await expect.poll(() => outcome(resumeSignIn(token))).toBe('unauthenticated');
  });

  test('loses a table when its grant is revoked', async () => {
    const schema = lab.schema('kept');
    const { db } = await lab.context();
    await db.execute(sql`CREATE SCHEMA ${sql.id(schema)}`);
    await db.execute(sql`CREATE TABLE ${sql.id(schema, 'item')} (n int PRIMARY KEY)`);
    const account = await lab.account({ [schema]: ['select'] });
    const { token } = await signIn(account, null);
    const seesItem = async () =>
      Boolean(findTable((await contextOf(await resumeSignIn(token))).catalog, schema, 'Item'));
    expect(await seesItem()).toBe(true);
    await lab.sql(
      onPostgres
        ? `REVOKE ALL ON ${schema}.item FROM ${account.user}`
        : `REVOKE ALL, GRANT OPTION FROM ${account.user}`,
    );
    await expect.poll(seesItem).toBe(false);
  });

  test('guesses are limited, also when made at once, and the limit hides a right one', async () => {
    const account = await lab.account();
    const guesses = await Promise.all(
      ['a', 'b', 'c', 'd', 'e'].map((password) => outcome(tryAccount({ ...account, password }, null))),
    );
    expect(guesses).toEqual([...Array(3).fill('unauthenticated'), 'rate_limited', 'rate_limited']);
    expect(await outcome(tryAccount(account, null))).toBe('rate_limited');
  });

  test('parallel requests with the right password are not', async () => {
    const account = await lab.account();
    expect(
      new Set(await Promise.all(Array.from({ length: 20 }, () => outcome(tryAccount(account, null))))),
    ).toEqual(new Set(['ok']));
  });
});
