import { AppError } from '@/lib/errors';
import { elementReader, simplified } from './access';
import { numberReader, widthOf } from './elements';
import { npyMagic } from './npy';
import { asNumbers } from './numbers';
import { packElements } from './pack-elements';
import { countOf, longAxes, storageIndexer } from './shape';
import { typeText } from './text';
import type { Dtype, NumericArray, Order, Value } from './types';

const maxBytes = 2 ** 30;

/** The elements of one dtype, as they go into the file. */
interface Packed {
  descr: string;
  width: number;
  bytes: () => Uint8Array;
}

export function descrOf(dtype: Dtype, complex = false): string {
  if (dtype.endsWith(']'))
    return `'<${dtype.startsWith('date') ? 'M' : 'm'}8${dtype.slice(dtype.indexOf('['))}'`;
  const width = widthOf(dtype);
  return complex ? `'<c${width * 2}'` : `'${width === 1 ? '|' : '<'}${dtype[0]}${width}'`;
}

export function npyHeader(descr: string, shape: number[], order: Order): Buffer {
  const fortran = order === 'F' && longAxes(shape).length > 1 ? 'True' : 'False';
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const text = Buffer.from(`{'descr': ${descr}, 'fortran_order': ${fortran}, 'shape': (${sizes}), }`);
  // Version 3 allows a long header and UTF-8 in it. Version 1 is what every reader knows.
  const simple = text.length < 65_000 && text.every((byte) => byte < 128);
  const start = simple ? 10 : 12;
  const header = Buffer.alloc(Math.ceil((start + text.length + 1) / 64) * 64, ' ');
  header.write(`${npyMagic}${simple ? '\x01' : '\x03'}\0`, 'latin1');
  header.writeUIntLE(header.length - start, 8, start - 8);
  text.copy(header, start);
  header[header.length - 1] = 0x0a;
  return header;
}

function interleaved(parts: Packed[], descr: string, count: number): Packed {
  const width = parts.reduce((sum, part) => sum + part.width, 0);
  const bytes = () => {
    const joined = new Uint8Array(count * width);
    let offset = 0;
    for (const part of parts) {
      const source = part.bytes();
      for (let index = 0; index < count; index++) {
        for (let byte = 0; byte < part.width; byte++) {
          joined[index * width + offset + byte] = source[index * part.width + byte]!;
        }
      }
      offset += part.width;
    }
    return joined;
  };
  return { descr, width, bytes };
}

function packNumbers(array: NumericArray, order: Order): Packed {
  const count = countOf(array.shape);
  const { dtype } = array;
  // NumPy has no complex integers.
  const widened = array.imaginary && !/^float(32|64)/.test(dtype);
  const half = (bytes: Uint8Array): Packed => ({
    descr: descrOf(dtype),
    width: widened ? 8 : widthOf(dtype),
    bytes() {
      if (!widened) return packElements(array, bytes, order);
      const [read, index] = [
        numberReader(array, bytes),
        storageIndexer(array.shape, order === array.order ? 'C' : 'F'),
      ];
      return new Uint8Array(new Float64Array(count).map((_, position) => read(index(position))).buffer);
    },
  });
  if (!array.imaginary) return half(array.real);
  return interleaved(
    [half(array.real), half(array.imaginary)],
    descrOf(widened ? 'float64' : dtype, true),
    count,
  );
}

function packStrings(texts: string[]): Packed {
  const length = texts.reduce((longest, text) => Math.max(longest, [...text].length), 1);
  const bytes = () => {
    const points = new Uint32Array(texts.length * length);
    texts.forEach((text, index) =>
      points.set(
        Array.from(text, (letter) => letter.codePointAt(0)!),
        index * length,
      ),
    );
    return new Uint8Array(points.buffer);
  };
  return { descr: `'<U${length}'`, width: length * 4, bytes };
}

/** Row by row; null if NumPy would need to pickle it. */
function packRows(value: Value): Packed | null {
  if (value.kind === 'array') return packNumbers(value, 'C');
  if (value.kind === 'records') {
    const parts = value.columns.map(packRows);
    if (!parts.length || parts.includes(null)) return null;
    const fields = parts.map((part, field) => `(${JSON.stringify(value.fields[field])}, ${part!.descr})`);
    return interleaved(parts as Packed[], `[${fields.join(', ')}]`, countOf(value.shape));
  }
  if (value.kind !== 'objects' && value.kind !== 'cell') return null;
  const at = elementReader(value);
  const texts: string[] = [];
  while (texts.length < value.items.length) {
    const item = simplified(at(texts.length));
    if (item.kind !== 'str') return null;
    texts.push(item.value);
  }
  return packStrings(texts);
}

function plan(given: Value): { packed: Packed; shape: number[]; order: Order } | null {
  const array = asNumbers(given);
  if (array) return { packed: packNumbers(array, array.order), shape: array.shape, order: array.order };
  const value = simplified(given);
  const packed = packRows(value);
  if (!packed || !('shape' in value) || packed.width * countOf(value.shape) > maxBytes) return null;
  return { packed, shape: value.shape, order: 'C' };
}

export function fitsNpy(value: Value): boolean {
  return plan(value) !== null;
}

/** A value as a file that `numpy.load` reads without pickle. */
export function* npyOf(value: Value): Generator<Uint8Array> {
  const found = plan(value);
  if (!found)
    throw new AppError('unsupported', `An .npy file holds an array, and this is ${typeText(value)}.`);
  yield npyHeader(found.packed.descr, found.shape, found.order);
  yield found.packed.bytes();
}
