import { float64Array, sequenceOf, simplified } from './access';
import { numberReader } from './elements';
import { countOf, longAxes, sameShape, storageIndexer, stridesOf } from './shape';
import { denseOf } from './sparse';
import { scalarOf } from './text';
import type { NumericArray, Value } from './types';

const converted = new WeakMap<Value, NumericArray | null>();
const maxConverted = 2 ** 25;

/** A value as an array, if it is one in effect: a list of numbers, of equal rows, or a sparse matrix. */
export function asNumbers(given: Value): NumericArray | null {
  const value = simplified(given);
  if (value.kind === 'array') return value;
  if (!converted.has(value)) converted.set(value, value.kind === 'sparse' ? denseOf(value) : stacked(value));
  return converted.get(value)!;
}

/** Exactly, or not at all. */
function numberOf(value: Value): number | null {
  const scalar = scalarOf(value)?.scalar;
  if (scalar?.kind === 'float') return scalar.value;
  return scalar?.kind === 'int' && Number.isSafeInteger(Number(scalar.value)) ? Number(scalar.value) : null;
}

function isWhole(value: Value): boolean {
  return value.kind === 'int' || (value.kind === 'array' && value.dtype.includes('int'));
}

const squeezed = (shape: number[]) => longAxes(shape).map((axis) => shape[axis]!);

function stacked(value: Value): NumericArray | null {
  const sequence = ['list', 'tuple', 'cell', 'objects'].includes(value.kind) ? sequenceOf(value) : null;
  const count = sequence ? countOf(sequence.shape) : 0;
  if (!sequence || !count) return null;
  const first = numberOf(sequence.at(0)) === null ? asNumbers(sequence.at(0)) : undefined;
  const length = first ? countOf(first.shape) : 1;
  if (first === null || !length || count * length > maxConverted) return null;

  const numbers = new Float64Array(count * length);
  let whole = true;
  for (let position = 0; position < count; position++) {
    const item = sequence.at(position);
    if (!first) {
      const number = numberOf(item);
      if (number === null) return null;
      numbers[position] = number;
      whole &&= isWhole(item);
      continue;
    }
    const row = asNumbers(item);
    if (!row || row.imaginary || !/^(u?int|float)/.test(row.dtype) || !sameShape(row.shape, first.shape))
      return null;
    const [read, index] = [numberReader(row), storageIndexer(row.shape, row.order)];
    for (let at = 0; at < length; at++) {
      const number = (numbers[position * length + at] = read(index(at)));
      if (isWhole(row) && !Number.isSafeInteger(number)) return null;
    }
    whole &&= isWhole(row);
  }
  const shape = first ? [...sequence.shape, ...squeezed(first.shape)] : sequence.shape;
  if (!whole) return float64Array(numbers, shape);
  const real = new Uint8Array(BigInt64Array.from(numbers, BigInt).buffer);
  return { kind: 'array', dtype: 'int64', shape, order: 'C', real, imaginary: null };
}

export const complexParts = ['magnitude', 'real', 'imaginary', 'phase'] as const;
export type ComplexPart = (typeof complexParts)[number];

/** Real numbers to plot, read by where they are stored. */
export interface Field {
  shape: number[];
  strides: number[];
  read: (index: number) => number;
}

export function fieldOfArray(array: NumericArray, part: ComplexPart = 'magnitude'): Field {
  const real = numberReader(array);
  const imaginary = array.imaginary && numberReader(array, array.imaginary);
  const read = imaginary
    ? {
        real,
        imaginary,
        magnitude: (index: number) => Math.hypot(real(index), imaginary(index)),
        phase: (index: number) => Math.atan2(imaginary(index), real(index)),
      }[part]
    : real;
  return { shape: array.shape, strides: stridesOf(array.shape, array.order), read };
}
