import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { getAttribute, getTable } from '@/lib/catalog/lookup';
import { sql, tableName } from '@/lib/db/sql';
import { runOperation } from '@/lib/values/blob/off-thread';
import { encodeInput, prepareBlob } from '@/lib/values/blob/write';
import { openLab, targets } from '@/testing/lab';
import { editableValue, valueSource, viewValue } from './value';
import { downloadValue } from './value-download';
import { previewValues } from './value-previews';

const md5 = (bytes) => createHash('md5').update(bytes).digest('hex');

describe.each(targets)('values on $name', (target) => {
  const modern = target.generation === 'modern';
  let lab, context, table, expected;
  const at = (id, attribute = 'data') => ({ attribute, key: { id } });
  const bytesOf = async (address, format) =>
    buffer((await downloadValue(context, table, { ...address, format })).chunks);
  const jsonOf = async (address) => JSON.parse(await bytesOf(address, 'json'));
  const save = async (id, name, input) => {
    const value = await prepareBlob(context, context.db, table, getAttribute(table, name), input, { id });
    await context.db.execute(sql`UPDATE ${tableName(table)} SET ${sql.id(name)} = ${value} WHERE id = ${id}`);
  };

  beforeAll(async () => {
    lab = await openLab(target);
    const stores = { disk: { protocol: 'file', location: `${lab.folder}/disk` } };
    mkdirSync(stores.disk.location);
    lab.configure({ stores: { byName: stores } });
    if (modern) await lab.python(readFileSync('python/demo/compat.py', 'utf8'));
    expected = await lab.python(
      `
      import hashlib, io, os, pathlib
      dj.config['stores'] = stores
      schema = dj.Schema(name)
      if modern:
          class Pair(dj.Codec):
              name = 'pair'
              def get_dtype(self, is_store): return '<blob>'
              def encode(self, value, *, key=None, store_name=None): return list(value)
              def decode(self, stored, *, key=None): return tuple(stored)
      else:
          class Pair(dj.AttributeAdapter):
              attribute_type = 'longblob'
              def put(self, value): return list(value)
              def get(self, stored): return tuple(stored)
          pair = Pair()
      kinds = ['<blob>', '<attach>', '<blob@disk>', 'bytes'] if modern else ['longblob', 'attach', 'blob@disk', 'tinyblob']
      @schema
      class Thing(dj.Manual):
          definition = """
          id: int
          ---
          data=null: {}
          paper=null: {}
          kept=null: {}
          other=null: {}
          coded=null: <pair>
          """.format(*kinds)

      # 9.6 MB that compress to about 2, so that it is read in pieces and decoded on a thread for large values.
      large = np.random.default_rng(0).integers(0, 99, (1000, 1200)).astype(float)
      pathlib.Path('page.html').write_text('<script>alert(1)</script>')
      rows = [dict(data=np.array([1, np.nan, np.inf]), paper='page.html', coded=(1, 2)), dict(data=large), {}, dict(data=np.arange(50.0)), {}]
      for id, row in enumerate(rows, 1): Thing.insert1(dict(row, id=id, kept=[id]))
      if modern: Thing.update1(dict(id=1, other=dj.blob.pack([1])))
      file = io.BytesIO(); np.save(file, np.asfortranarray(large))
      result = dict(original=hashlib.md5(dj.blob.pack(large)).hexdigest(), numbers=hashlib.md5(file.getvalue()[128:]).hexdigest(), row=large[7, :3])
      `,
      { stores, modern, name: lab.schema('values') },
    );
    context = await lab.context();
    table = getTable(context.catalog, lab.schema('values'), 'Thing');
  });
  afterEach(() => lab.configure({ values: { maxDecodedMegabytes: 512 } }));
  afterAll(() => lab?.close());

  test('gives one row’s value as plain JSON', async () => {
    expect(await jsonOf({ attribute: 'data', where: 'id = 1' })).toEqual([1, 'NaN', 'Infinity']);
    expect(await jsonOf(at(3))).toBeNull();
    await expect(jsonOf({ attribute: 'data', where: 'id > 1' })).rejects.toMatchObject({ code: 'ambiguous' });
    await expect(jsonOf(at(99))).rejects.toMatchObject({ code: 'not_found' });
    await expect(jsonOf(at(1, 'id'))).rejects.toThrow(/not a blob/);
    await expect(jsonOf(at(1, 'paper'))).rejects.toThrow(/format=original/);
  });

  test('reads a large value whole, and zooms without reading it again', async () => {
    expect(md5(await bytesOf(at(2), 'original'))).toBe(expected.original);
    expect(md5((await bytesOf(at(2), 'npy')).subarray(128))).toBe(expected.numbers);
    const { version, part } = (await viewValue(context, table, at(2))).content;
    expect(part).toMatchObject({
      type: 'float64 1000×1200',
      numbers: { statistics: { min: '0', max: '98' } },
    });

    const source = await valueSource(context, table, { ...at(2), version });
    const unread = { ...source, chunks: () => expect.unreachable() };
    const { rows } = await runOperation('cells', [unread], { path: '', rows: [7, 8], columns: [0, 3] });
    expect(rows[0].cells.map(({ text }) => Number(text))).toEqual(expected.row);
  });

  test('past the limit it says so, and still streams the download', async () => {
    lab.configure({ values: { maxDecodedMegabytes: 4 } });
    expect((await viewValue(context, table, at(2))).content).toMatchObject({
      kind: 'undecoded',
      error: { code: 'too_large', message: expect.stringMatching(/9.16 MB.*4 MB/) },
      formats: ['npy', 'original'],
    });
    await expect(jsonOf(at(2))).rejects.toMatchObject({ code: 'too_large' });
    expect(md5((await bytesOf(at(2), 'npy')).subarray(128))).toBe(expected.numbers);
  });

  test('previews a large value from its first bytes, and a damaged one spoils only itself', async () => {
    await context.db.execute(
      sql`UPDATE ${tableName(table)} SET data = ${Buffer.from('mYm\0A\x01')} WHERE id = 5`,
    );
    const [small, large, damaged, vector] = await previewValues(
      context,
      table,
      'data',
      [1, 2, 5, 4].map((id) => ({ id })),
    );
    expect(small).toMatchObject({ type: 'float64 [3]', text: '[1, NaN, Infinity]' });
    expect(large).toEqual({ type: 'float64 1000×1200', bytes: expect.any(Number) });
    expect(damaged.error.code).toBe('damaged');
    expect([vector.spark.length, vector.spark[0], vector.spark[49]]).toEqual([50, 0, 100]);
  });

  test('tells a missing file, a damaged one and an unconfigured store apart', async () => {
    await lab.python(`
      for file in pathlib.Path('disk').rglob('*'):
          content = dj.blob.unpack(file.read_bytes()) if file.is_file() else None
          if content == [2]: file.unlink()
          if content == [3]: file.write_bytes(dj.blob.pack([4]) if modern else b'dj0')
    `);
    const previews = () =>
      previewValues(
        context,
        table,
        'kept',
        [1, 2, 3].map((id) => ({ id })),
      );
    expect(await previews()).toMatchObject([
      { text: '[1]' },
      { error: { code: 'not_found', details: { missing: 'file' } } },
      { error: { code: 'damaged' } },
    ]);
    lab.configure({ stores: { byName: null } });
    lab.configure({ stores: { byName: {} } });
    expect((await previews()).map(({ error }) => error.message)).toEqual(
      Array(3).fill(expect.stringMatching(/disk is not configured/)),
    );
  });

  test('an account reaches no value whose row it may not read', async () => {
    const { version } = (await viewValue(context, table, at(2))).content;
    const { db } = await lab.context(await lab.account({ [lab.schema('values')]: ['insert'] }));
    for (const address of [{ ...at(2), version }, at(1, 'kept')]) {
      await expect(viewValue({ ...context, db }, table, address)).rejects.toMatchObject({
        code: 'forbidden',
      });
    }
  });

  test('a stored page is only ever text or a download', async () => {
    expect(await viewValue(context, table, at(1, 'paper'))).toMatchObject({
      name: 'page.html',
      content: { kind: 'text' },
    });
    const download = await downloadValue(context, table, { ...at(1, 'paper'), format: 'original' });
    expect(download).toMatchObject({ mediaType: 'application/octet-stream', showable: false });
  });

  test('the column decides whether bytes are serialized', async () => {
    expect(await viewValue(context, table, at(1, 'coded'))).toMatchObject({
      custom: true,
      content: { kind: 'value' },
    });
    expect(await jsonOf(at(1, 'coded'))).toEqual([1, 2]);
    if (modern) expect((await viewValue(context, table, at(1, 'other'))).content.kind).toBe('binary');
  });

  test('DataJoint fetches what a form saved, in either form', async () => {
    const json =
      '{"n": 3, "band": [0.5, 40.0], "name": "fast", "both": ["a", "bc"], "m": {"$array": [[1, 2], [3, 4]], "dtype": "uint8"}}';
    const { version } = (await viewValue(context, table, at(4))).content;
    await save(4, 'data', { json });
    await save(5, 'data', { json, matlab: true });
    await save(5, 'paper', { file: { name: 'é.bin', base64: 'AAEC' } });
    const fetched = await lab.python(`
      python, matlab = [(Thing & {'id': id}).fetch1('data') for id in (4, 5)]
      if modern:
          # On PostgreSQL, DataJoint fails on the memoryview that its driver gives for any <attach>.
          codec = type(dj.get_codec('attach')); decode = codec.decode
          codec.decode = lambda self, stored, **rest: decode(self, bytes(stored), **rest)
      paper = pathlib.Path((Thing & {'id': 5}).fetch1('paper'))
      result = [repr({**python, 'm': python['m'].dtype.name}), python['m'], type(matlab).__name__, matlab, paper.name, paper.read_bytes()]
    `);
    const m = [
      [1, 2],
      [3, 4],
    ];
    expect(fetched).toEqual([
      "{'n': 3, 'band': [0.5, 40.0], 'name': 'fast', 'both': ['a', 'bc'], 'm': 'uint8'}",
      m,
      'MatStruct',
      [
        [
          {
            n: [[3]],
            band: [[0.5, 40]],
            name: ['fast'],
            both: modern ? [[['a'], ['bc']]] : [['a', 'bc']],
            m,
          },
        ],
      ],
      'é.bin',
      '000102',
    ]);
    expect(await editableValue(context, table, at(5))).toMatchObject({ matlab: true, losses: [] });
    await expect(viewValue(context, table, { ...at(4), version })).rejects.toThrow(
      /changed since it was opened/,
    );
  });

  test('refuses input that the attribute cannot take', () => {
    const refusal = (name, input) =>
      expect(() => encodeInput(context, table, getAttribute(table, name), input));
    refusal('paper', { file: { name: '../a', base64: '' } }).toThrow(/no slash/);
    refusal('paper', { file: { name: 'a', base64: 'not*base64' } }).toThrow(/base64/);
    refusal('paper', { json: '1' }).toThrow(/holds a file/);
    refusal('data', { file: { name: 'a.txt', base64: 'AAEC' } }).toThrow(/\.npy/);
    refusal('coded', { json: '[1, 2]' }).toThrow(/Python/);
    refusal('other', { json: JSON.stringify('x'.repeat(300)) }).toThrow(modern ? /not JSON/ : /tinyblob/);
  });
});
