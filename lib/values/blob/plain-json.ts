import { AppError } from '@/lib/errors';
import { dictOf, float64Array, sequenceOf, simplified } from './access';
import { maxItems } from './decode';
import { isTime, numberReader, scalarReader, widthOf } from './elements';
import { asBuffer } from './format';
import { countOf, shapeText, storageIndexer } from './shape';
import { entriesOf } from './sparse';
import { floatText, isScalar } from './text';
import { namesOf } from './tree';
import type { NumericArray, Scalar, Value } from './types';

const largestExact = 2n ** 53n;
const runLength = 4096;

function numberJson(value: number): string {
  if (!Number.isFinite(value)) return `"${value}"`;
  return Object.is(value, -0) ? '-0.0' : floatText(value);
}

function scalarJson(scalar: Scalar): string {
  switch (scalar.kind) {
    case 'none':
      return 'null';
    case 'int':
      return scalar.value > largestExact || scalar.value < -largestExact
        ? `"${scalar.value}"`
        : `${scalar.value}`;
    case 'float':
      return numberJson(scalar.value);
    case 'complex':
      return `{"real":${numberJson(scalar.real)},"imaginary":${numberJson(scalar.imaginary)}}`;
    default:
      return JSON.stringify(scalar.value);
  }
}

/** Refuses a shape such as 10^12×0, which takes no bytes to store and terabytes to write out. */
export function checkRowCount(shape: number[]): void {
  if (shape.includes(0) && countOf(shape.slice(0, shape.indexOf(0))) > maxItems) {
    throw new AppError('too_large', `An empty array of ${shapeText(shape)} has too many rows to write out.`);
  }
}

/** A value as plain JSON, piece by piece. Arrays nest row by row, like NumPy's `tolist`. */
export function* plainJson(given: Value): Generator<string> {
  const value = simplified(given);
  if (value.kind === 'bytes') {
    yield '{"base64":"';
    for (let start = 0; start < value.value.length; start += 3 * runLength) {
      yield asBuffer(value.value).toString('base64', start, start + 3 * runLength);
    }
    return yield '"}';
  }
  if (isScalar(value)) return yield scalarJson(value);
  if (value.kind === 'sparse') {
    const { columns } = entriesOf(value);
    const parts = [float64Array(Float64Array.from(value.shape), [2]), ...columns];
    return yield* plainJson(dictOf(['shape', 'rows', 'columns', 'values'], (field) => parts[field]!));
  }
  if (value.kind === 'dict') {
    yield '{';
    for (const [index, name] of namesOf(value).entries()) {
      yield `${index ? ',' : ''}${JSON.stringify(name)}:`;
      yield* plainJson(value.entries[index]![1]);
    }
    return yield '}';
  }
  const { shape, at } = sequenceOf(value)!;
  checkRowCount(shape);
  const element = value.kind === 'array' ? elementJson(value) : null;
  if (element && !shape.length) return yield element(0);

  function* rows([size = 0, ...rest]: number[], first: number): Generator<string> {
    yield '[';
    for (let index = 0; index < size; index++) {
      if (index) yield ',';
      if (rest.length) yield* rows(rest, first + index * countOf(rest));
      else if (!element) yield* plainJson(at(first + index));
      else {
        const length = Math.min(runLength, size - index);
        yield Array.from({ length }, (_, step) => element(first + index + step)).join(',');
        index += length - 1;
      }
    }
    yield ']';
  }
  yield* rows(shape, 0);
}

function elementJson(array: NumericArray): (position: number) => string {
  const index = storageIndexer(array.shape, array.order);
  const { dtype } = array;
  const fitsDouble = dtype.startsWith('float') || (dtype !== 'bool' && !isTime(dtype) && widthOf(dtype) < 8);
  if (fitsDouble && !array.imaginary) {
    const number = numberReader(array);
    return (position) => numberJson(number(index(position)));
  }
  const scalar = scalarReader(array);
  return (position) => scalarJson(scalar(index(position)));
}
