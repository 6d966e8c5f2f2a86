import { AppError } from '@/lib/errors';
import { asBuffer } from './format';
import { countOf, shapeText } from './shape';

/** NumPy's own limit. */
export const maxDimensions = 64;

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function damaged(reason: string): AppError {
  return new AppError('damaged', `The blob is damaged: ${reason}.`);
}

/** Reads a blob's fields in order, and checks every length against the bytes that are left. */
export class Cursor {
  private readonly buffer: Buffer;
  /** Where the record being read must end. */
  end: number;

  constructor(
    bytes: Uint8Array,
    public position: number,
    /** The bytes in a length: 8, or 4 from 32-bit MATLAB. */
    readonly width: 4 | 8,
  ) {
    this.buffer = asBuffer(bytes);
    this.end = bytes.length;
  }

  /** Refuses what needs more bytes than are left, before anything is allocated for it. */
  need(bytes: number, what: string): void {
    const left = this.end - this.position;
    if (bytes > left) throw damaged(`${what} needs ${bytes} bytes where ${left} are left`);
  }

  private advance(bytes: number, what = 'the next field'): number {
    this.need(bytes, what);
    this.position += bytes;
    return this.position - bytes;
  }

  take(bytes: number, what?: string): Buffer {
    return this.buffer.subarray(this.advance(bytes, what), this.position);
  }

  uint8(): number {
    return this.buffer[this.advance(1)]!;
  }

  uint16(): number {
    return this.buffer.readUInt16LE(this.advance(2));
  }

  uint32(): number {
    return this.buffer.readUInt32LE(this.advance(4));
  }

  float64(): number {
    return this.buffer.readDoubleLE(this.advance(8));
  }

  length(): number {
    const length = this.width === 4 ? this.uint32() : this.uint32() + this.uint32() * 2 ** 32;
    if (length > Number.MAX_SAFE_INTEGER) throw damaged('it declares an impossible length');
    return length;
  }

  shape(): number[] {
    const dimensions = this.length();
    if (dimensions > maxDimensions) throw damaged(`an array declares ${dimensions} dimensions`);
    return Array.from({ length: dimensions }, () => this.length());
  }

  elements(shape: number[], bytesEach: number): Buffer {
    return this.take(countOf(shape) * bytesEach, `an array of ${shapeText(shape) || 1}`);
  }

  text(bytes: number): string {
    const encoded = this.take(bytes, 'a string');
    try {
      return utf8.decode(encoded);
    } catch {
      throw damaged('a string is not UTF-8');
    }
  }

  fieldNames(): string[] {
    const count = this.uint32();
    this.need(count, `a list of ${count} field names`);
    const names = new Set<string>();
    while (names.size < count) {
      const zero = this.buffer.indexOf(0, this.position);
      if (zero < 0) throw damaged('a field name has no end');
      const name = this.text(zero - this.position);
      this.advance(1);
      if (names.has(name)) throw damaged('two fields have the same name');
      names.add(name);
    }
    return [...names];
  }
}
