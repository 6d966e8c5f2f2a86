import { mkdirSync, readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { getAttribute, getTable } from '@/lib/catalog/lookup';
import { sql, tableName } from '@/lib/db/sql';
import { viewValue } from '@/lib/query/value';
import { downloadValue } from '@/lib/query/value-download';
import { previewValues } from '@/lib/query/value-previews';
import { valueFromJson } from '@/lib/values/blob/from-json';
import { npyOf } from '@/lib/values/blob/npy-writer';
import { prepareBlob } from '@/lib/values/blob/write';
import { openLab, targets } from '@/testing/lab';
import { startS3 } from '@/testing/s3';

let s3;
beforeAll(async () => (s3 = await startS3()) && undefined);
afterAll(() => s3?.stop());

const typesOf = {
  legacy: { blob: 'blob@', attach: 'attach@', filepath: 'filepath@' },
  modern: {
    blob: '<blob@>',
    attach: '<attach@>',
    filepath: '<filepath@>',
    hash: '<hash@>',
    npy: '<npy@>',
    object: '<object@>',
  },
};

// MySQL has a json type, MariaDB has none, and legacy stores are the same on both.
const chosen = targets.filter(({ name }) => !/^mysql.*legacy$/.test(name) || targets.length === 1);

describe.each(chosen)('stores on $name', (target) => {
  const modern = target.generation === 'modern';
  const types = typesOf[target.generation];
  let lab, context;

  beforeAll(async () => {
    lab = await openLab(target);
    const folds = { subfolding: [1, 3], ...(modern ? { partition_pattern: '{id}' } : { stage: lab.folder }) };
    const cloud = { ...s3.store, ...(!modern && { stage: lab.folder }) };
    const stores = {
      disk: { protocol: 'file', location: `${lab.folder}/disk`, ...folds },
      cloud: { ...cloud, location: lab.schema('data/all') },
      // Each generation makes something else of these.
      untidy: { ...cloud, location: `${modern ? '/' : 'D:\\'}${lab.schema('data/other/')}` },
    };
    mkdirSync(stores.disk.location);
    lab.configure({ stores: { byName: stores, generation: target.generation } });
    if (modern) await lab.python(readFileSync('python/demo/compat.py', 'utf8'));
    await lab.python(
      `
      import os, pathlib
      os.environ['AWS_EC2_METADATA_DISABLED'] = 'true'
      dj.config['stores'] = stores
      os.makedirs('downloads'); dj.config['download_path'] = 'downloads'
      schema = dj.Schema(name)
      matrix = np.arange(600, dtype='float32').reshape(20, 30)
      os.makedirs('folder/deep'); np.save('folder/deep/m.npy', matrix)
      for file in ['notes é.txt', 'folder/a.txt']: pathlib.Path(file).write_text('from Python')
      tables = {}
      for store in stores:
          lines = [f"the_{key}=null: {kind.replace('@', '@' + store)}" for key, kind in types.items()]
          table = tables[store] = schema(type(store.title(), (dj.Manual,), {'definition': '\\n'.join(['id: int', '---', *lines])}))
          row = dict(id=1, the_blob={'m': matrix}, the_attach='notes é.txt', the_filepath=os.path.abspath('notes é.txt'))
          if modern:
              dj.hash_registry.get_store_backend(store).put_buffer(b'from Python', 'raw/notes é.txt')
              row.update(the_filepath='raw/notes é.txt', the_hash=b'from Python', the_npy=matrix, the_object='folder')
          table.insert1(row)
      `,
      { stores, types, modern, name: lab.schema('stores') },
    );
    context = await lab.context();
  });
  afterAll(() => lab?.close());

  describe.each(['Disk', 'Cloud', 'Untidy'])('%s', (className) => {
    const table = () => getTable(context.catalog, lab.schema('stores'), className);
    const at = (attribute, more = {}) => ({ attribute, key: { id: 1 }, ...more });
    const download = async (address, format) => {
      const { name, chunks } = await downloadValue(context, table(), { ...address, format });
      return { name, text: String(await buffer(chunks)) };
    };
    const matrix = Array.from({ length: 20 }, (_, row) =>
      Array.from({ length: 30 }, (_, column) => row * 30 + column),
    );

    test('reads what DataJoint stored', async () => {
      expect(JSON.parse((await download(at('the_blob'), 'json')).text)).toEqual({ m: matrix });
      for (const attribute of ['the_attach', 'the_filepath']) {
        expect(await download(at(attribute), 'original')).toEqual({
          name: 'notes é.txt',
          text: 'from Python',
        });
      }
      expect(await previewValues(context, table(), 'the_blob', [{ id: 1 }])).toMatchObject([
        { type: 'dict, 1 key' },
      ]);
      if (!modern) return;
      expect((await download(at('the_hash'), 'original')).text).toBe('from Python');
      expect(JSON.parse((await download(at('the_npy'), 'json')).text)).toEqual(matrix);
      expect((await viewValue(context, table(), at('the_object'))).content.entries).toEqual([
        { name: 'deep', folder: true, bytes: null },
        { name: 'a.txt', folder: false, bytes: 11 },
      ]);
      expect(JSON.parse((await download(at('the_object', { file: 'deep/m.npy' }), 'json')).text)).toEqual(
        matrix,
      );
      await expect(download(at('the_object', { file: 'gone' }), 'original')).rejects.toThrow(
        /gone is missing from the store/,
      );
      await expect(download(at('the_object', { file: '../x' }), 'original')).rejects.toMatchObject({
        code: 'forbidden',
      });
    });

    test('DataJoint fetches what we store, and we put it where DataJoint would', async () => {
      const file = (name, bytes) => ({ file: { name, base64: Buffer.from(bytes).toString('base64') } });
      const npy = Buffer.concat([
        ...npyOf(valueFromJson(JSON.stringify({ $array: matrix, dtype: 'int16' }))),
      ]);
      const inputs = {
        the_blob: { json: '{"gain": 1.5, "names": ["a", "é"]}' },
        the_attach: file('notes é.txt', 'from Python'),
        the_filepath: file('log.txt', 'uploaded'),
        ...(modern && {
          the_hash: file('x', 'raw'),
          the_npy: file('m.npy', npy),
          the_object: file('o.csv', 'a,b'),
        }),
      };
      // An account that may add rows and change none.
      const writer = await lab.context(await lab.account({ [lab.schema('stores')]: ['select', 'insert'] }));
      await writer.db.transaction(async (transaction) => {
        const values = [];
        for (const [name, input] of Object.entries(inputs)) {
          values.push(
            await prepareBlob(writer, transaction, table(), getAttribute(table(), name), input, { id: 2 }),
          );
        }
        const names = sql.join(Object.keys(inputs).map((name) => sql.id(name)));
        await transaction.execute(
          sql`INSERT INTO ${tableName(table())} (id, ${names}) VALUES (2, ${sql.join(values)})`,
        );
      });

      const fetched = await lab.python(
        `
        row = (tables[store] & {'id': 2}).fetch1()
        read = lambda path: [os.path.basename(path), open(path).read()]
        result = dict(blob=row['the_blob'], attach=read(row['the_attach']))
        if modern:
            npy = row['the_npy']
            result.update(filepath=row['the_filepath'].read().decode(), hash=row['the_hash'].decode(), object=row['the_object'].read().decode(),
                          npy=[str(npy.dtype), npy.shape, npy.load()])
        else:
            result.update(filepath=read(row['the_filepath'])[1])
        `,
        { store: className.toLowerCase() },
      );
      expect(fetched).toEqual({
        blob: { gain: 1.5, names: ['a', 'é'] },
        attach: ['notes é.txt', 'from Python'],
        filepath: 'uploaded',
        ...(modern && { hash: 'raw', object: 'a,b', npy: ['int16', [20, 30], matrix] }),
      });

      const [theirs, ours] = await context.db.query(sql`SELECT * FROM ${tableName(table())} ORDER BY id`);
      if (!modern) return expect(ours.the_attach).toEqual(theirs.the_attach);
      expect(JSON.parse(ours.the_attach)).toEqual(JSON.parse(theirs.the_attach));
      const untokened = (row) =>
        JSON.parse(row.the_npy)
          .path.replace(/id=\d/, 'id=')
          .replace(/[\w-]{8}\.npy$/, '');
      expect(untokened(ours)).toBe(untokened(theirs));
    });
  });
});
