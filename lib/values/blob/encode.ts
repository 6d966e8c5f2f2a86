import { AppError } from '@/lib/errors';
import { compress } from './compression';
import { isTime } from './elements';
import { charClass, classOfDtype, codes, headers, objectClass } from './format';
import { columnMajor, packElements } from './pack-elements';
import type { Scalar, Value } from './types';

/** Writes what DataJoint's `pack` would. The header is MATLAB's if MATLAB can read everything inside. */
export function encodeBlob(value: Value, { compressed = true } = {}): Buffer {
  const encoder = new Encoder();
  encoder.record(value);
  const header = Buffer.from(encoder.needsPython ? headers.python : headers.matlab);
  const blob = Buffer.concat([header, ...encoder.chunks]);
  return compressed ? compress(blob) : blob;
}

class Encoder {
  readonly chunks: Uint8Array[] = [];
  needsPython = false;
  private size = 0;

  record(value: Value): void {
    switch (value.kind) {
      case 'array': {
        const classId = classOfDtype.get(value.dtype);
        if (classId === undefined)
          throw new AppError('bad_value', `A blob cannot hold ${value.dtype} arrays.`);
        this.needsPython ||= !value.shape.length || isTime(value.dtype);
        this.arrayHeader(value.shape, classId, value.imaginary !== null);
        this.write(packElements(value, value.real, 'F'));
        if (value.imaginary) this.write(packElements(value, value.imaginary, 'F'));
        return;
      }
      case 'chars':
        this.arrayHeader(value.shape, charClass, false);
        return this.write(value.units);
      case 'cell':
        this.code(codes.cell);
        this.shape(value.shape);
        return this.items(columnMajor(value.items, value.shape, value.order));
      case 'struct':
        this.code(codes.struct);
        this.shape(value.shape);
        this.fieldNames(value.fields);
        return this.items(value.items);
      case 'sparse':
        throw new AppError('unsupported', 'Sparse matrices can be read but not written.');
    }

    this.needsPython = true;
    switch (value.kind) {
      case 'objects':
        this.arrayHeader(value.shape, objectClass, false);
        return this.items(columnMajor(value.items, value.shape, value.order));
      case 'records':
        this.code(codes.records);
        this.fieldNames(value.fields);
        return value.columns.forEach((column) => this.record(column));
      case 'list':
      case 'tuple':
      case 'set':
        this.code(codes[value.kind]);
        this.length(value.items.length);
        return this.items(value.items);
      case 'dict':
        this.code(codes.dict);
        this.length(value.entries.length);
        return this.items(value.entries.flat());
      default:
        return this.scalar(value as Scalar);
    }
  }

  private scalar(value: Scalar): void {
    switch (value.kind) {
      case 'none':
        return this.code(codes.none);
      case 'bool':
        return this.write(Uint8Array.of(codes.bool, Number(value.value)));
      case 'int': {
        const magnitude = value.value < 0n ? -value.value : value.value;
        const size = Math.floor(magnitude.toString(2).length / 8) + 1;
        if (size > 0xffff)
          throw new AppError('bad_value', 'An integer in a blob is limited to 65,535 bytes.');
        const hex = BigInt.asUintN(size * 8, value.value).toString(16);
        this.write(Uint8Array.of(codes.int, size & 0xff, size >> 8));
        return this.write(Buffer.from(hex.padStart(size * 2, '0'), 'hex').reverse());
      }
      case 'float':
        this.code(codes.float);
        return this.float(value.value);
      case 'complex':
        this.code(codes.complex);
        this.float(value.real);
        return this.float(value.imaginary);
      case 'str':
      case 'decimal':
      case 'bytes': {
        const bytes = value.kind === 'bytes' ? value.value : Buffer.from(value.value);
        this.code(codes[value.kind]);
        this.length(bytes.length);
        return this.write(bytes);
      }
      case 'uuid':
        this.code(codes.uuid);
        return this.write(Buffer.from(value.value.replaceAll('-', ''), 'hex'));
      default: {
        const digits = value.value.replace(/\D/g, '');
        const clock = digits.slice(value.kind === 'time' ? 0 : 8).padEnd(12, '0');
        this.code(codes.datetime);
        this.reserve(4).writeInt32LE(value.kind === 'time' ? -1 : Number(digits.slice(0, 8)));
        this.reserve(8).writeBigInt64LE(value.kind === 'date' ? -1n : BigInt(clock));
      }
    }
  }

  private items(items: Value[]): void {
    for (const item of items) {
      const length = this.reserve(8);
      const start = this.size;
      this.record(item);
      length.writeBigUInt64LE(BigInt(this.size - start));
    }
  }

  private arrayHeader(shape: number[], classId: number, complex: boolean): void {
    this.code(codes.array);
    this.shape(shape);
    this.reserve(4).writeUInt32LE(classId);
    this.reserve(4).writeUInt32LE(Number(complex));
  }

  private fieldNames(fields: string[]): void {
    this.reserve(4).writeUInt32LE(fields.length);
    this.write(Buffer.from(fields.map((field) => `${field}\0`).join('')));
  }

  private shape(shape: number[]): void {
    for (const length of [shape.length, ...shape]) this.length(length);
  }

  private length(length: number): void {
    this.reserve(8).writeBigUInt64LE(BigInt(length));
  }

  private float(value: number): void {
    this.reserve(8).writeDoubleLE(value);
  }

  private code(code: number): void {
    this.reserve(1)[0] = code;
  }

  /** Bytes that the caller fills, at once or when it knows them. */
  private reserve(size: number): Buffer {
    const bytes = Buffer.allocUnsafe(size);
    this.write(bytes);
    return bytes;
  }

  private write(bytes: Uint8Array): void {
    this.chunks.push(bytes);
    this.size += bytes.length;
  }
}
