import type { CharArray, Dtype, NumericArray, Scalar } from './types';
import { countOf, storageIndexer } from './shape';
import { timeText } from './times';

export function widthOf(dtype: Dtype): number {
  return dtype === 'bool' ? 1 : Number(/\d+/.exec(dtype)![0]) / 8;
}

export function isTime(dtype: Dtype): boolean {
  return dtype.endsWith(']');
}

/** As NumPy prints it. NumPy has no complex integers; MATLAB has. */
export function dtypeText({ dtype, imaginary }: { dtype: Dtype; imaginary: unknown }): string {
  if (!imaginary) return dtype;
  return dtype.startsWith('float') ? `complex${widthOf(dtype) * 16}` : `complex ${dtype}`;
}

const notATime = -(2n ** 63n);

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function float16(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = (bits & 0x3ff) / 1024;
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
  return exponent ? sign * (1 + fraction) * 2 ** (exponent - 15) : sign * fraction * 2 ** -14;
}

/** Reads elements by where they are stored, as doubles: fast, and exact below 2^53. NaT reads as NaN. */
export function numberReader(array: NumericArray, bytes = array.real): (index: number) => number {
  const view = viewOf(bytes);
  const step = array.stride ?? widthOf(array.dtype);
  const little = !array.bigEndian;
  const [low, high] = little ? [0, 4] : [4, 0];
  const int64 = (index: number) =>
    view.getInt32(index * step + high, little) * 2 ** 32 + view.getUint32(index * step + low, little);
  switch (array.dtype) {
    case 'bool':
      return (index) => (view.getUint8(index * step) ? 1 : 0);
    case 'int8':
      return (index) => view.getInt8(index * step);
    case 'uint8':
      return (index) => view.getUint8(index * step);
    case 'int16':
      return (index) => view.getInt16(index * step, little);
    case 'uint16':
      return (index) => view.getUint16(index * step, little);
    case 'int32':
      return (index) => view.getInt32(index * step, little);
    case 'uint32':
      return (index) => view.getUint32(index * step, little);
    case 'int64':
      return int64;
    case 'uint64':
      return (index) =>
        view.getUint32(index * step + high, little) * 2 ** 32 + view.getUint32(index * step + low, little);
    case 'float16':
      return (index) => float16(view.getUint16(index * step, little));
    case 'float32':
      return (index) => view.getFloat32(index * step, little);
    case 'float64':
      return (index) => view.getFloat64(index * step, little);
    default:
      return (index) => (view.getBigInt64(index * step, little) === notATime ? NaN : int64(index));
  }
}

/** Reads elements by where they are stored, exactly, as the Python values they stand for. */
export function scalarReader(array: NumericArray): (index: number) => Scalar {
  const { dtype } = array;
  const real = numberReader(array);
  if (array.imaginary) {
    const imaginary = numberReader(array, array.imaginary);
    return (index) => ({ kind: 'complex', real: real(index), imaginary: imaginary(index) });
  }
  if (dtype === 'bool') return (index) => ({ kind: 'bool', value: real(index) === 1 });
  if (dtype.startsWith('float')) return (index) => ({ kind: 'float', value: real(index) });
  if (widthOf(dtype) < 8) return (index) => ({ kind: 'int', value: BigInt(real(index)) });

  const view = viewOf(array.real);
  const step = array.stride ?? 8;
  const little = !array.bigEndian;
  if (dtype === 'uint64') return (index) => ({ kind: 'int', value: view.getBigUint64(index * step, little) });
  if (dtype === 'int64') return (index) => ({ kind: 'int', value: view.getBigInt64(index * step, little) });
  return (index) => {
    const count = view.getBigInt64(index * step, little);
    return { kind: 'datetime', value: count === notATime ? 'NaT' : timeText(count, dtype) };
  };
}

/** One element as an array without dimensions, which keeps its dtype. */
export function elementOf(array: NumericArray, index: number): NumericArray {
  const start = index * (array.stride ?? widthOf(array.dtype));
  const cut = (bytes: Uint8Array) => bytes.subarray(start, start + widthOf(array.dtype));
  return { ...array, shape: [], real: cut(array.real), imaginary: array.imaginary && cut(array.imaginary) };
}

/** How many strings a char array holds: one for each row. */
export function lineCount({ shape }: CharArray): number {
  if (countOf(shape) === 0) return 0;
  return shape.length < 2 ? 1 : countOf(shape) / shape[1]!;
}

/** The `line`th row of a char array; further dimensions follow row by row. */
export function lineOf(chars: CharArray, line: number): string {
  const { shape, units } = chars;
  const source = Buffer.from(units.buffer, units.byteOffset, units.byteLength);
  if (lineCount(chars) <= 1) return source.toString('utf16le');
  const [rows, length, ...rest] = shape as [number, number, ...number[]];
  const index = storageIndexer([rows, ...rest], 'F')(line);
  const first = (index % rows) + Math.floor(index / rows) * rows * length;
  const text = Buffer.alloc(length * 2);
  for (let column = 0; column < length; column++) {
    text.writeUInt16LE(source.readUInt16LE((first + column * rows) * 2), column * 2);
  }
  return text.toString('utf16le');
}
