import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Context } from '@/lib/catalog/context';
import { getTable } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { openLab, targets, type Lab } from '@/testing/lab';
import { insertRows } from './insert-rows';

const file = { file: { name: 'notes é.txt', base64: Buffer.from('a\0b').toString('base64') } };
const settings = { json: '{"n": 3, "x": 1.0, "tags": ["a", null, true], "w": {"$array": [1, 2], "dtype": "uint8"}}' };
const sameSettings = `{k: v for k, v in x.items() if k != 'w'} == dict(n=3, x=1.0, tags=['a', None, True]) and type(x['x']) is float and x['w'].dtype == np.uint8 and list(x['w']) == [1, 2]`;
const sameFile = `os.path.basename(x) == 'notes é.txt' and open(x, 'rb').read() == b'a\\0b'`;

/** A declared type, what a form sends for it, and a Python test of the fetched value `x`. */
type Case = [string, unknown, string];

const everywhere: Case[] = [
  ['smallint', '-32768', 'x == -32768'],
  ['bigint', '648518346341351809', 'int(x) == 648518346341351809'],
  ['float', '0.15625', 'x == 0.15625'],
  ['decimal(30,10)', '12345678901234567890.0123456789', `x == Decimal('12345678901234567890.0123456789')`],
  ['bool', 'true', 'x == True'],
  ['char(3)', 'abc', `x == 'abc'`],
  ['varchar(40)', `it's "é" \\ %s\n;--`, `x == 'it\\'s "é" \\\\ %s\\n;--'`],
  [`enum('2','1')`, '1', `x == '1'`],
  ['date', '2024-02-29', 'x == datetime.date(2024, 2, 29)'],
  ['datetime(6)', '2022-03-13 02:30:00.123456', 'x == datetime.datetime(2022, 3, 13, 2, 30, 0, 123456)'],
  ['timestamp', '2024-03-05 07:08:09', 'x == datetime.datetime(2024, 3, 5, 7, 8, 9)'],
  ['uuid', '12345678-9ABC-4DEF-8123-456789ABCDEF', `x == uuid.UUID('12345678-9abc-4def-8123-456789abcdef')`],
];
const json: Case = ['json', '{"big": 9007199254740993, "a": [1.5, "é"]}', `x == {'big': 9007199254740993, 'a': [1.5, 'é']}`];
const onMysql: Case[] = [
  ['tinyint unsigned', '255', 'x == 255'],
  ['bigint unsigned', '18446744073709551615', 'int(x) == 2**64 - 1'],
  ['double', '0.30000000000000004', 'x == 0.1 + 0.2'],
  ['time', '-100:30:00', 'x == -datetime.timedelta(hours=100.5)'],
  ['year', '2024', 'x == 2024'],
];
const legacy: Case[] = [
  ['longblob', settings, sameSettings],
  ['blob@files', settings, sameSettings],
  ['attach', file, sameFile],
  ['attach@files', file, sameFile],
];
const modern: Case[] = [
  ['float64', '0.30000000000000004', 'x == 0.1 + 0.2'],
  ['bytes', file, `bytes(x) == b'a\\0b'`],
  ['<blob>', settings, sameSettings],
  ['<blob@files>', settings, sameSettings],
  ['<attach>', file, sameFile],
  ['<attach@files>', file, sameFile],
  ['<npy@files>', { json: '[1.5, 2.5]' }, 'np.asarray(x).tolist() == [1.5, 2.5]'],
];

describe.each(targets)('values of every type on $name', (target) => {
  const cases = [
    ...everywhere,
    // DataJoint 0.14 takes MariaDB's JSON for text.
    ...(target.name === 'mariadb-legacy' ? [] : [json]),
    ...(target.engine === 'postgres' ? [['time', '09:05:03', 'x == datetime.time(9, 5, 3)'] as Case] : onMysql),
    ...(target.generation === 'legacy' ? legacy : modern),
  ];
  let lab: Lab;
  let context: Context;
  let table: Table;

  beforeAll(async () => {
    lab = await openLab(target);
    const store = { protocol: 'file', location: `${lab.folder}/store` };
    lab.configure({ stores: { byName: { files: store }, generation: target.generation } });
    await lab.python(
      `
      import datetime, os, uuid
      from decimal import Decimal
      os.makedirs(store['location'])
      dj.config['stores'] = {'files': store}
      schema = dj.Schema(name)

      @schema
      class Sample(dj.Manual):
          definition = 'id: int\\n---\\n' + '\\n'.join(f'a{at}=null: {declared}' for at, declared in enumerate(types))
      `,
      { name: lab.schema('types'), store, types: cases.map(([type]) => type) },
    );
    context = await lab.context();
    table = getTable(context.catalog, lab.schema('types'), 'Sample');
  });
  afterAll(() => lab.close());

  test('what a form sends is fetched back equal by DataJoint', async () => {
    const row = Object.fromEntries(cases.map(([, value], at) => [`a${at}`, value]));
    await insertRows(context, table, { rows: [{ id: '1', ...row }, { id: '2' }] });
    const wrong = await lab.python(
      `
      result = []
      for at, (declared, check) in enumerate(checks):
          x = (Sample & 'id = 1').proj(f'a{at}').fetch1()[f'a{at}']
          if not eval(check, {**globals(), 'x': x}):
              result.append(f'{declared}: {x!r}')
      `,
      { checks: cases.map(([type, , check]) => [type, check]) },
    );
    expect(wrong).toEqual([]);
    expect(await lab.python(`result = len(Sample & ' and '.join(f'a{at} is null' for at in range(len(checks))))`)).toBe(1);
  });
});
