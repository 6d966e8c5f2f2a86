import { elementOf, lineCount, lineOf } from './elements';
import { countOf, storageIndexer } from './shape';
import type { Column, Dict, NumericArray, StructArray, Value } from './types';

export type Grid = Column | StructArray;

export function isGrid(value: Value): value is Grid {
  return 'shape' in value && value.kind !== 'sparse';
}

export function dictOf(fields: string[], valueOf: (field: number) => Value): Dict {
  return { kind: 'dict', entries: fields.map((value, field) => [{ kind: 'str', value }, valueOf(field)]) };
}

/** Reads the elements of any array row by row. One of a struct or record array comes as a dict. */
export function elementReader(grid: Grid): (position: number) => Value {
  if (grid.kind === 'records') {
    const readers = grid.columns.map(elementReader);
    return (position) => dictOf(grid.fields, (field) => readers[field]!(position));
  }
  const index = storageIndexer(grid.shape, 'order' in grid ? grid.order : 'F');
  switch (grid.kind) {
    case 'array':
      return (position) => elementOf(grid, index(position));
    case 'chars':
      return (position) => {
        const start = index(position) * 2;
        return {
          kind: 'str',
          value: String.fromCharCode(grid.units[start]! | (grid.units[start + 1]! << 8)),
        };
      };
    case 'struct':
      return (position) => {
        const first = index(position) * grid.fields.length;
        return dictOf(grid.fields, (field) => unpadded(grid.items[first + field]!));
      };
    case 'cell':
      return (position) => unpadded(grid.items[index(position)]!);
    case 'objects':
      return (position) => grid.items[index(position)]!;
  }
}

/** MATLAB has no scalars: inside its structs and cells, a number is an array of 1×1. */
function unpadded(value: Value): Value {
  const single = value.kind === 'array' && value.shape.length === 2 && countOf(value.shape) === 1;
  return single ? { ...value, shape: [] } : value;
}

/** What Python would have written for the same thing: text for chars, a dict for one struct. */
export function simplified(value: Value): Value {
  if (value.kind === 'chars') {
    const count = lineCount(value);
    if (count <= 1) return { kind: 'str', value: lineOf(value, 0) };
    return remembered(value, () => ({
      kind: 'objects',
      shape: [value.shape[0]!, ...value.shape.slice(2)],
      order: 'C',
      items: Array.from({ length: count }, (_, line) => ({ kind: 'str', value: lineOf(value, line) })),
    }));
  }
  if (!isGrid(value) || value.kind === 'array') return value;
  const single = value.kind === 'struct' ? countOf(value.shape) === 1 : value.shape.length === 0;
  return single ? simplified(elementReader(value)(0)) : value;
}

const derived = new WeakMap<Value, Value | null>();

/** For what is costly to derive from a value that a worker keeps between requests. */
function remembered<Result extends Value | null>(value: Value, derive: () => Result): Result {
  if (!derived.has(value)) derived.set(value, derive());
  return derived.get(value) as Result;
}

/** The items of a list, tuple, set or array, row by row; null for anything else. */
export function sequenceOf(value: Value): { shape: number[]; at: (position: number) => Value } | null {
  if (isGrid(value)) return { shape: value.shape, at: elementReader(value) };
  return 'items' in value ? { shape: [value.items.length], at: (position) => value.items[position]! } : null;
}

export function float64Array(numbers: Float64Array, shape: number[]): NumericArray {
  const real = new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  return { kind: 'array', dtype: 'float64', shape, order: 'C', real, imaginary: null };
}
