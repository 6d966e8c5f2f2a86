import { AppError } from '@/lib/errors';
import { widthOf } from './elements';
import { classOfDtype } from './format';
import { readJson } from './json-reader';
import { pathBelow } from './path';
import { sameShape } from './shape';
import { inlineText, keyText } from './text';
import { defaultLimits, type Dict, type Dtype, type NumericArray, type Value } from './types';

export const typedDtypes = [...classOfDtype.keys()].filter((dtype) => !dtype.startsWith('datetime'));

function refuse(path: string, problem: string): never {
  throw new AppError('bad_value', `${problem}${path && ` (at ${path})`}.`);
}

/**
 * The value that JSON from a form stands for: Python's own types, or with `matlab` only those that MATLAB reads.
 * `{"$array": [1, 2], "dtype": "uint8"}` is an array and `{"$tuple": [1, 2]}` a tuple.
 */
export function valueFromJson(
  text: string,
  { matlab = false, maxDepth = defaultLimits.maxDepth } = {},
): Value {
  return (matlab ? asMatlab : asPython)(readJson(text, maxDepth), '');
}

function field(dict: Dict, name: string): Value | undefined {
  return dict.entries.find(([key]) => keyText(key) === name)?.[1];
}

function taggedArray(dict: Dict, path: string): NumericArray | null {
  const data = field(dict, '$array');
  if (!data) return null;
  const named = field(dict, 'dtype');
  if (dict.entries.length > (named ? 2 : 1)) refuse(path, 'Only "dtype" may stand beside "$array"');
  const dtype = named && typedDtypes.find((candidate) => candidate === keyText(named));
  if (named && !dtype) refuse(path, `"dtype" must be one of ${typedDtypes.join(', ')}`);
  const block = blockOf(data) ?? refuse(path, '"$array" needs numbers, in lists of equal length');
  const has = (kind: string) => block.leaves.some((leaf) => leaf.kind === kind);
  const inferred = has('float') || !block.leaves.length ? 'float64' : has('int') ? 'int64' : 'bool';
  return arrayOf(block, dtype ?? inferred, path);
}

function taggedTuple(dict: Dict, path: string): Value[] | null {
  const data = field(dict, '$tuple');
  if (!data) return null;
  return data.kind === 'list' && dict.entries.length === 1
    ? data.items
    : refuse(path, '"$tuple" needs one list');
}

function asPython(value: Value, path: string): Value {
  const each = (items: Value[]) => items.map((item, index) => asPython(item, `${path}/${index}`));
  if (value.kind === 'list') return { kind: 'list', items: each(value.items) };
  if (value.kind !== 'dict') return value;
  const tuple = taggedTuple(value, path);
  if (tuple) return { kind: 'tuple', items: each(tuple) };
  return (
    taggedArray(value, path) ?? {
      kind: 'dict',
      entries: value.entries.map(([key, item]) => [key, asPython(item, pathBelow(path, keyText(key)))]),
    }
  );
}

function asMatlab(value: Value, path: string): Value {
  const cell = (items: Value[]): Value => ({
    kind: 'cell',
    shape: items.length ? [1, items.length] : [0, 0],
    order: 'F',
    items: items.map((item, index) => asMatlab(item, `${path}/${index}`)),
  });
  const padded = (array: NumericArray): Value => {
    const { shape } = array;
    return { ...array, shape: sameShape(shape, [0]) ? [0, 0] : [1, 1].slice(shape.length).concat(shape) };
  };

  if (value.kind === 'str') {
    // DataJoint for Python reads only the low byte of each character, and fails on any above 127.
    if (/[^\0-\x7f]/.test(value.value))
      refuse(path, 'Text in the MATLAB form must be ASCII for Python to read it');
    const { length } = value.value;
    return {
      kind: 'chars',
      shape: length ? [1, length] : [0, 0],
      units: Buffer.from(value.value, 'utf16le'),
    };
  }
  if (value.kind === 'dict') {
    const tuple = taggedTuple(value, path);
    if (tuple) return cell(tuple);
    const array = taggedArray(value, path);
    if (array) return padded(array);
    const fields = value.entries.map(([key]) => keyText(key));
    const wrong = fields.find((name) => !/^[A-Za-z]\w{0,62}$/.test(name));
    if (wrong !== undefined)
      refuse(path, `${JSON.stringify(wrong)} is not a name that MATLAB allows for a field`);
    const items = value.entries.map(([, item], index) => asMatlab(item, `${path}/${fields[index]}`));
    return { kind: 'struct', shape: [1, 1], fields, items };
  }
  const block = blockOf(value.kind === 'none' ? { kind: 'list', items: [] } : value);
  const logicals = block?.leaves.filter((leaf) => leaf.kind === 'bool').length;
  if (block && !logicals) return padded(arrayOf(block, 'float64', path));
  if (block && logicals === block.leaves.length) return padded(arrayOf(block, 'bool', path));
  return cell('items' in value ? value.items : []);
}

type Leaf = Extract<Value, { kind: 'int' | 'float' | 'bool' }>;

interface Block {
  shape: number[];
  leaves: Leaf[];
}

function blockOf(value: Value): Block | null {
  if (value.kind === 'int' || value.kind === 'float' || value.kind === 'bool')
    return { shape: [], leaves: [value] };
  if (value.kind !== 'list') return null;
  const rows = value.items.map(blockOf);
  const shape = rows[0]?.shape ?? [];
  if (shape.length >= 32 || !rows.every((row) => row && sameShape(row.shape, shape))) return null;
  return { shape: [rows.length, ...shape], leaves: rows.flatMap((row) => row!.leaves) };
}

function arrayOf({ shape, leaves }: Block, dtype: Dtype, path: string): NumericArray {
  const width = widthOf(dtype);
  const real = Buffer.alloc(leaves.length * width);
  const scratch = Buffer.alloc(8);
  leaves.forEach((leaf, index) => {
    const unfit = () => refuse(path, `${inlineText(leaf)} does not fit in ${dtype}`);
    if (dtype.startsWith('float')) {
      const given = Number(leaf.value);
      const stored = dtype === 'float32' ? Math.fround(given) : given;
      const overflows = !Number.isFinite(stored) && (leaf.kind === 'int' || Number.isFinite(given));
      if (overflows || (leaf.kind === 'int' && BigInt(stored) !== leaf.value)) unfit();
      real[dtype === 'float32' ? 'writeFloatLE' : 'writeDoubleLE'](stored, index * width);
      return;
    }
    if (leaf.kind === 'float' && !Number.isSafeInteger(leaf.value)) unfit();
    const whole = BigInt(leaf.value);
    const wrap = dtype.startsWith('int') ? BigInt.asIntN : BigInt.asUintN;
    if (wrap(dtype === 'bool' ? 1 : width * 8, whole) !== whole) unfit();
    scratch.writeBigUInt64LE(BigInt.asUintN(64, whole));
    scratch.copy(real, index * width, 0, width);
  });
  return { kind: 'array', dtype, shape, order: 'C', real, imaginary: null };
}
