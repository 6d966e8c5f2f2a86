import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { getAttribute, getTable } from '@/lib/catalog/lookup';
import { sql, tableName } from '@/lib/db/sql';
import { openLab, targets, type Lab } from '@/testing/lab';
import { bindValue } from './bind';
import { parseValue } from './parse';
import { readRow, selectList } from './select';

const seeded = (arbitrary) => fc.sample(arbitrary, { seed: 7, numRuns: 60 });
const finite = { noNaN: true, noDefaultInfinity: true };

/** By attribute: its type, and distinct values that must come back and be found just as they are. */
const everywhere = {
  big: [
    'bigint',
    ['648518346341351808', '648518346341351810', '-9223372036854775808', '9223372036854775807'],
  ],
  single: ['float', [0.1, 1.2345678, 1.2345679, 3.4028235e38, -1e-30, 16777216]],
  double: ['double', [0.1, 0.30000000000000004, 9.123456789012346, -1.7976931348623157e308, 1e-300]],
  exact: [
    'decimal(30,20)',
    ['0.25000000000000000000', '0.25000000000000000001', '-9999999999.00000000000000000000'],
  ],
  text: ['varchar(12)', ['', 'NULL', "it's \\", '?', 'é', null]],
  choice: [
    "enum('V1: deep, lateral', 'S1 (left)', '2', '1')",
    ['V1: deep, lateral', 'S1 (left)', '1', '2', null],
  ],
  day: ['date', ['2024-02-29', '1000-01-01']],
  start: ['datetime(6)', ['2022-03-13 02:30:00.123456', '2022-03-13 02:30:00.123457']],
  id: ['uuid', ['00000000-0000-0000-0000-000000000001', 'f47ac10b-58cc-4372-a567-0e02b2c3d479']],
};
const onMysql = {
  huge: ['bigint unsigned', ['18446744073709551615', '18446744073709551614']],
  clock: ['time', ['09:05:03', '100:00:00', '-00:30:00', null]],
  fixed: ['float(7,4)', [0.1, 123.4567]],
  born: ['year', [1901, 2024]],
};

describe.each(targets)('values on $name', (target) => {
  const isModern = target.generation === 'modern';
  const cases = {
    ...everywhere,
    ...(target.engine === 'postgres'
      ? {
          // DataJoint splits an enum's labels at commas on PostgreSQL.
          choice: ["enum('V1: deep', '2', '1')", ['V1: deep', '1', '2', null]],
          single: ['float32', [...everywhere.single[1], 'NaN', 'Infinity']],
          double: ['float64', [...everywhere.double[1], '-Infinity']],
        }
      : onMysql),
    ...(isModern && { truth: ['bool', [true, false]] }),
  };
  let lab: Lab;
  let db, table;
  let next = 0;

  beforeAll(async () => {
    lab = await openLab(target);
    const definition = [
      'n: int',
      '---',
      ...Object.entries(cases).map(([name, [type]]) => `${name}=null: ${type}`),
    ].join('\n');
    await lab.python(`dj.Schema(name)(type('Sample', (dj.Manual,), {'definition': definition}))`, {
      name: lab.schema('values'),
      definition,
    });
    const context = await lab.context();
    db = context.db;
    table = getTable(context.catalog, lab.schema('values'), 'Sample');
  });
  afterAll(() => lab.close());

  async function expectRoundTrip(name, values) {
    const attribute = getAttribute(table, name);
    const bound = values.map((value) => bindValue(db.dialect, attribute, parseValue(attribute, value)));
    const first = next;
    await db.execute(
      sql`INSERT INTO ${tableName(table)} (n, ${sql.id(name)}) VALUES ${sql.join(bound.map((value) => sql`(${next++}, ${value})`))}`,
    );
    const read = async (condition) => {
      const rows = await db.query(
        sql`SELECT ${selectList(db.dialect, [attribute], 't')} FROM ${tableName(table)} t WHERE n >= ${first} AND ${condition} ORDER BY n`,
      );
      return rows.map((row) => readRow([attribute], row)[name]);
    };
    expect(await read(sql`1 = 1`)).toEqual(values);
    for (const [place, value] of values.entries()) {
      if (value !== null) expect(await read(sql`${sql.id(name)} = ${bound[place]}`)).toEqual([value]);
    }
  }

  test.each(Object.keys(cases))('%s is stored, read and found exactly', (name) =>
    expectRoundTrip(name, cases[name][1]),
  );

  test.each([
    ['single', fc.float(finite)],
    ['double', fc.double(finite)],
  ])('seeded %s values too', (name, arbitrary) => {
    const values = seeded(arbitrary).map((value) => parseValue(getAttribute(table, name), value));
    return expectRoundTrip(name, [...new Set(values)]);
  });
});
