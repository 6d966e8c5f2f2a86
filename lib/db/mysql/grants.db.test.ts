import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { getTable } from '@/lib/catalog/lookup';
import { sql } from '@/lib/db/sql';
import { openLab, targets } from '@/testing/lab';

// SCHEMA is the schema's name as it stands, ESCAPED the same with its underscore escaped, PATTERN a wildcard.
const arrangements = {
  'a pattern of its own beside a role': ['SELECT ON PATTERN.* TO USER', 'INSERT ON SCHEMA.t TO ROLE'],
  'a pattern through a role': ['SELECT, INSERT, UPDATE, DELETE ON PATTERN.* TO ROLE'],
  'two patterns': ['SELECT ON PATTERN.* TO USER', 'UPDATE ON ESCAPED.* TO ROLE'],
  'a pattern that does not read': ['INSERT ON PATTERN.* TO ROLE'],
  'a name beside a pattern': ['SELECT ON PATTERN.* TO ROLE', 'INSERT ON SCHEMA.* TO ROLE'],
  'a wide pattern that does not read': ['INSERT ON PATTERN.* TO ROLE', 'SELECT ON ESCAPED.* TO ROLE'],
  'a narrow pattern that does not read': ['SELECT ON PATTERN.* TO ROLE', 'INSERT ON ESCAPED.* TO ROLE'],
  'a name that reads': ['INSERT ON PATTERN.* TO ROLE', 'SELECT ON SCHEMA.* TO ROLE'],
  'one attribute': ['SELECT (n), UPDATE (m) ON SCHEMA.t TO ROLE'],
  'every attribute': ['SELECT (n, m) ON SCHEMA.t TO ROLE'],
  'every schema': ['SELECT ON *.* TO ROLE', 'INSERT ON PATTERN.* TO USER'],
  'reading all and writing a pattern': [
    'SELECT ON *.* TO USER',
    'INSERT, UPDATE, DELETE ON PATTERN.* TO USER',
  ],
  'reading all and writing a name': ['SELECT ON *.* TO USER', 'ALL ON SCHEMA.* TO USER'],
  'reading all and writing a table': ['SELECT ON *.* TO USER', 'INSERT ON SCHEMA.t TO USER'],
  'reading all, and a narrow pattern that takes writing away': [
    'SELECT ON *.* TO USER',
    'INSERT ON PATTERN.* TO USER',
    'SELECT ON ESCAPED.* TO USER',
  ],
  'a name through a role': ['SELECT, UPDATE ON SCHEMA.* TO ROLE'],
};

const onePerServer = targets.filter(
  ({ engine, server, generation }) =>
    engine !== 'postgres' && (generation === 'modern' || server === 'mysql57'),
);

describe.each(onePerServer)('on $name, the catalog allows what the server allows', (target) => {
  let lab, schema;
  beforeAll(async () => {
    lab = await openLab(target);
    schema = lab.schema('roles');
    await lab.sql(`CREATE SCHEMA ${schema}; CREATE TABLE ${schema}.t (n int PRIMARY KEY, m int)`);
  });
  afterAll(() => lab.close());

  const needsRole = (name) => arrangements[name].some((grant) => grant.endsWith('ROLE'));
  const names = Object.keys(arrangements).filter((name) => target.server !== 'mysql57' || !needsRole(name));

  test.for(names)('%s', async (name, { onTestFinished }) => {
    const account = await lab.account({});
    const role = `${account.user}_role`;
    const escaped = schema.replaceAll('_', '\\_');
    const words = {
      SCHEMA: schema,
      ESCAPED: `\`${escaped}\``,
      PATTERN: `\`${escaped.slice(0, -2)}%\``,
      USER: account.user,
      ROLE: role,
    };
    if (needsRole(name)) {
      await lab.sql(`CREATE ROLE ${role}; GRANT ${role} TO ${account.user}`);
      onTestFinished(() => lab.sql(`DROP ROLE ${role}`));
      await lab.sql(`SET DEFAULT ROLE ${role} ${target.engine === 'mysql' ? 'TO' : 'FOR'} ${account.user}`);
    }
    for (const grant of arrangements[name])
      await lab.sql(`GRANT ${grant.replace(/[A-Z]+/g, (word) => words[word] ?? word)}`);

    const { db, catalog } = await lab.context(account);
    const table = sql.id(schema, 't');
    const works = (statement) =>
      db.execute(statement).then(
        () => true,
        (error) => (error.code === 'forbidden' ? false : Promise.reject(error)),
      );
    expect(getTable(catalog, schema, 't').can).toEqual({
      select: await works(sql`SELECT * FROM ${table}`),
      insert: await works(sql`INSERT INTO ${table} SELECT 1, 1 FROM DUAL WHERE FALSE`),
      update: await works(sql`UPDATE ${table} SET m = 1`),
      delete: await works(sql`DELETE FROM ${table}`),
    });
  });
});
