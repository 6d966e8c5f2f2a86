import { AppError, isAppError } from '@/lib/errors';
import { decompress } from './compression';
import { Cursor, damaged } from './cursor';
import { widthOf } from './elements';
import { charClass, codes, dtypeOfClass, headers, objectClass, startsWith } from './format';
import { countOf, sameShape } from './shape';
import { pythonTime } from './times';
import {
  defaultLimits,
  type Column,
  type DecodeLimits,
  type NumericArray,
  type SparseMatrix,
  type Value,
} from './types';

/** Each item becomes an object many times its stored size, so bytes alone do not bound memory. */
export const maxItems = 10_000_000;

export function tooManyItems(): AppError {
  return new AppError('too_large', `This value has more than ${maxItems / 1e6} million separate items.`);
}

export function tooDeep(maxDepth: number): AppError {
  return new AppError('too_large', `This value is nested more than ${maxDepth} levels deep.`);
}

/** Decodes what DataJoint's `pack` or MATLAB's mym wrote. Arrays are views of `stored`, or of its inflated copy. */
export function decodeBlob(stored: Uint8Array, limits: DecodeLimits = defaultLimits): Value {
  const bytes = decompress(stored, limits.maxBytes);
  const matlab = startsWith(bytes, headers.matlab);
  if (!matlab && !startsWith(bytes, headers.python))
    throw damaged('it does not begin with a DataJoint header');
  const decode = (width: 4 | 8) => new Decoder(new Cursor(bytes, 4, width), limits.maxDepth).whole();
  try {
    return decode(8);
  } catch (error) {
    if (!matlab || !isAppError(error, 'damaged') || beginsAs64Bit(bytes)) throw error;
    // Nothing marks a blob from 32-bit MATLAB, but only the right width ends exactly at the last byte.
    try {
      return decode(4);
    } catch (second) {
      throw isAppError(second, 'damaged') ? error : second;
    }
  }
}

/** Cut short, such a blob could pass for an empty one of 32 bits: the upper half of a length reads as a size of 0. */
function beginsAs64Bit(bytes: Uint8Array): boolean {
  const isZero = (word: number) => !bytes.subarray(5 + 4 * word, 9 + 4 * word).some(Boolean);
  return isZero(1) && !isZero(2) && isZero(3);
}

class Decoder {
  private itemCount = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly maxDepth: number,
  ) {}

  whole(depth = 0): Value {
    const value = this.record(depth);
    const spare = this.cursor.end - this.cursor.position;
    if (spare) throw damaged(`${spare} bytes follow the end of a value`);
    return value;
  }

  private record(depth: number): Value {
    if (depth > this.maxDepth) throw tooDeep(this.maxDepth);
    const { cursor } = this;
    const code = cursor.uint8();
    switch (code) {
      case codes.array:
        return this.array(depth);
      case codes.cell: {
        const shape = cursor.shape();
        return { kind: 'cell', shape, order: 'F', items: this.items(countOf(shape), depth) };
      }
      case codes.struct: {
        const shape = cursor.shape();
        const fields = cursor.fieldNames();
        if (!fields.length) this.countItems(countOf(shape));
        return {
          kind: 'struct',
          shape,
          fields,
          items: this.items(countOf([...shape, fields.length]), depth),
        };
      }
      case codes.records:
        return this.records(depth);
      case codes.sparse:
        return this.sparse();
      case codes.tuple:
        return { kind: 'tuple', items: this.items(cursor.length(), depth) };
      case codes.list:
        return { kind: 'list', items: this.items(cursor.length(), depth) };
      case codes.set:
        return { kind: 'set', items: this.items(cursor.length(), depth) };
      case codes.dict: {
        const items = this.items(cursor.length() * 2, depth);
        const pair = (_: unknown, index: number): [Value, Value] => [
          items[2 * index]!,
          items[2 * index + 1]!,
        ];
        return { kind: 'dict', entries: Array.from({ length: items.length / 2 }, pair) };
      }
      default:
        return this.scalar(code);
    }
  }

  private scalar(code: number): Value {
    const { cursor } = this;
    switch (code) {
      case codes.none:
        return { kind: 'none' };
      case codes.bool:
        return { kind: 'bool', value: cursor.uint8() !== 0 };
      case codes.int: {
        const bytes = cursor.take(cursor.uint16(), 'an integer');
        const hex = Buffer.from(bytes).reverse().toString('hex');
        return { kind: 'int', value: BigInt.asIntN(bytes.length * 8, BigInt(`0x0${hex}`)) };
      }
      case codes.float:
        return { kind: 'float', value: cursor.float64() };
      case codes.complex:
        return { kind: 'complex', real: cursor.float64(), imaginary: cursor.float64() };
      case codes.str:
        return { kind: 'str', value: cursor.text(cursor.length()) };
      case codes.bytes:
        return { kind: 'bytes', value: cursor.take(cursor.length(), 'a byte string') };
      case codes.decimal:
        return { kind: 'decimal', value: cursor.text(cursor.length()) };
      case codes.uuid: {
        const hex = cursor.take(16).toString('hex');
        return { kind: 'uuid', value: hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-') };
      }
      case codes.datetime: {
        const bytes = cursor.take(12);
        const time = pythonTime(bytes.readInt32LE(0), bytes.readBigInt64LE(4));
        if (!time) throw damaged('it holds an impossible date or time');
        return time;
      }
      default:
        throw damaged(`0x${code.toString(16).padStart(2, '0')} is not the code of any type`);
    }
  }

  private countItems(count: number): void {
    this.itemCount += count;
    if (this.itemCount > maxItems) throw tooManyItems();
  }

  /** Records that each follow their own length. */
  private items(count: number, depth: number): Value[] {
    const { cursor } = this;
    cursor.need(count * (cursor.width + 1), `a collection of ${count} items`);
    this.countItems(count);
    const end = cursor.end;
    const items: Value[] = [];
    while (items.length < count) {
      const length = cursor.length();
      cursor.need(length, 'an item');
      cursor.end = cursor.position + length;
      items.push(this.whole(depth + 1));
      cursor.end = end;
    }
    return items;
  }

  private array(depth: number): Column {
    const { cursor } = this;
    const shape = cursor.shape();
    const classId = cursor.uint32();
    const complex = cursor.uint32() !== 0;
    if (classId === charClass) return { kind: 'chars', shape, units: cursor.elements(shape, 2) };
    if (classId !== objectClass) return this.numbers(shape, classId, complex);
    return { kind: 'objects', shape, order: 'F', items: this.items(countOf(shape), depth) };
  }

  private numbers(shape: number[], classId: number, complex: boolean): NumericArray {
    const dtype = dtypeOfClass.get(classId);
    if (!dtype) throw damaged(`${classId} is not the id of any array class`);
    const real = this.cursor.elements(shape, widthOf(dtype));
    const imaginary = complex ? this.cursor.elements(shape, widthOf(dtype)) : null;
    return { kind: 'array', dtype, shape, order: 'F', real, imaginary };
  }

  private records(depth: number): Value {
    const fields = this.cursor.fieldNames();
    this.countItems(fields.length);
    const columns = fields.map(() => {
      const column = this.record(depth + 1);
      if (!['array', 'chars', 'objects', 'records', 'dict'].includes(column.kind)) {
        throw damaged('a field of a record array is not an array');
      }
      return column;
    });
    const shape = columns[0] && 'shape' in columns[0] ? columns[0].shape : [];
    if (columns.every((column) => 'shape' in column && sameShape(column.shape, shape))) {
      return { kind: 'records', shape, fields, columns: columns as Column[] };
    }
    // Fields that are arrays themselves make no table. DataJoint writes these but cannot read them back.
    return { kind: 'dict', entries: fields.map((value, index) => [{ kind: 'str', value }, columns[index]!]) };
  }

  private sparse(): SparseMatrix {
    const { cursor } = this;
    const [rows, columns, capacity] = [cursor.length(), cursor.length(), cursor.length()];
    const classId = cursor.uint32();
    const complex = cursor.uint32() !== 0;
    cursor.need((columns + 1 + capacity) * cursor.width, `a sparse matrix of ${rows}×${columns}`);
    const lengths = (count: number) => new Float64Array(count).map(() => cursor.length());
    const columnStarts = lengths(columns + 1);
    // MATLAB keeps spare room after the entries, and leaves anything in it.
    const used = columnStarts[columns]!;
    if (used > capacity || columnStarts.some((start, at) => (at ? start < columnStarts[at - 1]! : start))) {
      throw damaged('the columns of a sparse matrix are out of order');
    }
    const rowIndices = lengths(used);
    if (rowIndices.some((row) => row >= rows)) throw damaged('a sparse matrix has an entry outside it');
    cursor.take((capacity - used) * cursor.width);
    const values = { ...this.numbers([capacity], classId, complex), shape: [used] };
    return { kind: 'sparse', shape: [rows, columns], columnStarts, rowIndices, values };
  }
}
