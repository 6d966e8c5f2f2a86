import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sql } from '@/lib/db/sql';
import { openLab, targets, type Lab } from '@/testing/lab';
import { getCatalog } from './cache';
import { findTable, getTable, parentKeys } from './lookup';

describe.each(targets.filter(({ generation }) => generation === 'modern'))(
  'the catalog on $name',
  (target) => {
    let lab: Lab;
    let schema, db;
    const id = (name) => sql.id(schema, name);

    beforeAll(async () => {
      lab = await openLab(target);
      schema = lab.schema('catalog');
      ({ db } = await lab.context());
      await db.execute(sql`CREATE SCHEMA ${sql.id(schema)}`);
      await db.execute(sql`CREATE TABLE ${id('animal')} (a int, b int, secret int, PRIMARY KEY (a, b))`);
      await db.execute(
        sql`CREATE TABLE ${id('scan')} (a int, b int, PRIMARY KEY (a, b), FOREIGN KEY (a, b) REFERENCES ${id('animal')} (a, b))`,
      );
      await db.execute(sql`CREATE TABLE ${id('_scan')} (n int PRIMARY KEY)`);
    });
    afterAll(() => lab.close());

    test('a read-only account sees keys and references, and may write nothing', async () => {
      const { catalog } = await lab.context(await lab.account({ [schema]: ['select'] }));
      const scan = getTable(catalog, schema, 'scan');
      expect(scan).toMatchObject({
        primaryKey: ['a', 'b'],
        can: { select: true, insert: false, update: false, delete: false },
      });
      expect(parentKeys(catalog, scan.id)).toMatchObject([
        { parent: `${schema}.animal`, primary: true, multi: false },
      ]);
    });

    test('grants on one table show that table alone', async () => {
      const { catalog } = await lab.context(await lab.account({ [`${schema}.scan`]: ['select', 'delete'] }));
      expect(catalog.schemas.find(({ name }) => name === schema).tables).toEqual([`${schema}.scan`]);
      expect(getTable(catalog, schema, 'scan').can).toEqual({
        select: true,
        insert: false,
        update: false,
        delete: true,
      });
    });

    test('grants on single attributes hide the others, and half a key is no key', async () => {
      const account = await lab.account({ [`${schema}.scan`]: ['select'] });
      await lab.sql(`GRANT SELECT (a) ON ${schema}.animal TO ${account.user}`);
      const animal = getTable((await lab.context(account)).catalog, schema, 'Animal');
      expect(animal.attributes.map(({ name }) => name)).toEqual(['a']);
      expect(animal.primaryKey).toEqual([]);
    });

    // MySQL 5.7 has no roles.
    if (target.server !== 'mysql57')
      test('grants through a role count', async () => {
        const account = await lab.account({ [schema]: ['select'] });
        const role = lab.schema('role');
        await lab.sql(
          `CREATE ROLE ${role}; GRANT INSERT, DELETE ON ${schema}.animal TO ${role}; GRANT ${role} TO ${account.user}`,
        );
        if (target.engine === 'mariadb') await lab.sql(`SET DEFAULT ROLE ${role} FOR ${account.user}`);
        if (target.engine === 'mysql') await lab.sql(`SET DEFAULT ROLE ${role} TO ${account.user}`);
        const { catalog } = await lab.context(account);
        await lab.sql(`REVOKE ALL ON ${schema}.animal FROM ${role}; DROP ROLE ${role}`);
        expect(getTable(catalog, schema, 'Animal').can).toEqual({
          select: true,
          insert: true,
          update: false,
          delete: true,
        });
      });

    test('tables with one class name go by their SQL names', async () => {
      const { catalog } = await lab.context();
      expect(findTable(catalog, schema, 'Scan')).toBeUndefined();
      expect(getTable(catalog, schema, '_scan')).toMatchObject({ className: '_scan', tier: 'imported' });
    });

    test('the cache serves each account its own, and notices a new table', async () => {
      const before = await getCatalog(db, 60_000);
      const stranger = await lab.context(await lab.account());
      expect(findTable(await getCatalog(stranger.db, 60_000), schema, 'Animal')).toBeUndefined();
      await db.execute(sql`CREATE TABLE ${id('#fresh')} (n int PRIMARY KEY)`);
      expect(await getCatalog(db, 60_000)).toBe(before);
      const after = await getCatalog(db, 0);
      expect(getTable(after, schema, 'Fresh').tier).toBe('lookup');
      expect(after.version).not.toBe(before.version);
      expect((await getCatalog(db, 0)).version).toBe(after.version);
    });
  },
);
