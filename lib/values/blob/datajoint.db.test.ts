import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openLab, targets } from '@/testing/lab';
import { decodeBlob } from './decode';
import { encodeBlob } from './encode';
import { decodeNpy } from './npy';
import { npyOf } from './npy-writer';
import { plainJson } from './plain-json';

const json = (value) => JSON.parse([...plainJson(value)].join(''));
const oneOfEachGeneration = [...new Map(targets.map((target) => [target.generation, target])).values()];

describe.each(oneOfEachGeneration)('against DataJoint, $generation', (target) => {
  let lab;
  beforeAll(async () => {
    lab = await openLab(target);
    await lab.python(readFileSync('testing/random_values.py', 'utf8'));
    await lab.python('import io, json');
  });
  afterAll(() => lab?.close());

  test('random nested values decode to what was packed, and encode to the same bytes', async () => {
    const cases = await lab.python(
      `
      rng = random.Random(seed)
      values = [value(rng) for _ in range(400)]
      result = [[dj.blob.pack(v), dj.blob.pack(v, compress=False), json.dumps(plain(v))] for v in values]
      `,
      { seed: target.generation },
    );
    expect(cases.filter(([packed, bare]) => packed !== bare).length).toBeGreaterThan(20);
    for (const [packed, bare, expected] of cases) {
      const value = decodeBlob(Buffer.from(packed, 'hex'));
      expect(json(value)).toEqual(JSON.parse(expected));
      expect(encodeBlob(value, { compressed: false }).toString('hex')).toBe(bare);
    }
  });

  test('NumPy reads our .npy files, and we read its own in any order and byte order', async () => {
    const cases = await lab.python(`
      rng = random.Random(1)
      arrays = [array(rng, shape(rng)) for _ in range(80)] + [records(rng) for _ in range(20)]
      arrays += [np.array([['a', 'é😀'], ['', 'long']]), array(rng, ())]
      def saved(a):
          file = io.BytesIO()
          np.save(file, a)
          return file.getvalue()
      def forms(a):
          return [a, a.copy(order='F'), a.astype(a.dtype.newbyteorder('>'))]
      result = [[dj.blob.pack(a), [saved(form) for form in forms(a)], json.dumps(plain(a))] for a in arrays]
    `);
    const ours = cases.map(([packed, files, expected]) => {
      const values = files.map((file) => decodeNpy(Buffer.from(file, 'hex')));
      for (const value of values) expect(json(value)).toEqual(JSON.parse(expected));
      return [...values, decodeBlob(Buffer.from(packed, 'hex'))].map((value) =>
        Buffer.concat([...npyOf(value)]).toString('hex'),
      );
    });
    const unequal = await lab.python(
      `
      def same(a, b):
          return a.dtype == b.dtype and a.shape == b.shape and plain(a) == plain(b)
      result = [repr(a) for a, files in zip(arrays, ours) for file in files
                if not same(a, np.load(io.BytesIO(bytes.fromhex(file))))]
      `,
      { ours },
    );
    expect(unequal).toEqual([]);
  });

  test('reads the dtypes that only .npy files have', async () => {
    const files = await lab.python(`
      padded = np.array([(1, 2.5)], np.dtype([('a', 'u1'), ('b', 'f8')], align=True))
      result = [saved(a) for a in [np.float16([1.5, -6e-8, np.inf]), np.array([b'ab', b'']), np.array([3], 'm8[ms]'), padded]]
    `);
    expect(files.map((file) => json(decodeNpy(Buffer.from(file, 'hex'))))).toEqual([
      [1.5, -(2 ** -24), 'Infinity'],
      ['ab', ''],
      ['3 ms'],
      [{ a: 1, b: 2.5 }],
    ]);
  });
});
