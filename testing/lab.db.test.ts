import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { connectDirectly } from '@/lib/servers/direct-connection';
import { openLab, targets, type Lab } from './lab';

describe.each(targets)('the test lab on $name', (target) => {
  let lab: Lab;
  let schema: string;

  beforeAll(async () => {
    lab = await openLab(target);
    schema = lab.schema('colony');
    await lab.python(
      `
      schema = dj.Schema(name)

      @schema
      class Mouse(dj.Manual):
          definition = """
          mouse_id : int
          ---
          name : varchar(20)
          """

      @schema
      class Weight(dj.Computed):
          definition = """
          -> Mouse
          ---
          grams : float
          """
          def make(self, key):
              self.insert1(dict(key, grams=20))

      Mouse.insert([(1, 'Å鼠'), (2, 'b')])
      Weight.populate(reserve_jobs=True)
      `,
      { name: schema },
    );
  });
  afterAll(() => lab.close());

  test('runs the generation of DataJoint and the server that the target names', async () => {
    expect(await lab.python('result = dj.__version__')).toMatch(
      target.generation === 'legacy' ? /^0\.14\./ : /^2\./,
    );
    const [{ version }] = await lab.sql('SELECT version() AS version');
    expect(/PostgreSQL/.test(version) ? 'postgres' : /MariaDB/.test(version) ? 'mariadb' : 'mysql').toBe(
      target.engine,
    );
    expect(await lab.python('result = len(Weight())')).toBe(2);
    expect(await lab.sql(`SELECT 1; SELECT name FROM ${schema}.mouse WHERE mouse_id = 1`)).toEqual([
      { name: 'Å鼠' },
    ]);
  });

  test('gives an account the grants asked for and no more', async () => {
    const connection = await connectDirectly(
      lab.server,
      await lab.account({ [`${schema}.mouse`]: ['select'] }),
    );
    expect(await connection.query(`SELECT * FROM ${schema}.mouse`)).toHaveLength(2);
    await expect(connection.query(`INSERT INTO ${schema}.mouse VALUES (3, 'c')`)).rejects.toThrow(/denied/);
    await expect(connection.query(`SELECT * FROM ${schema}.__weight`)).rejects.toThrow(/denied/);
    await connection.close();
  });

  test("passes on Python's errors and carries on", async () => {
    await expect(lab.python('1 / 0')).rejects.toThrow('ZeroDivisionError');
    expect(await lab.python('result = [np.arange(2), float("nan"), 2**60]')).toEqual([
      [0, 1],
      'NaN',
      '1152921504606846976',
    ]);
  });
});
