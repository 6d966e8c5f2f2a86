import { AppError } from '@/lib/errors';
import { maxDimensions } from './cursor';
import { maxItems, tooManyItems } from './decode';
import { isTime, widthOf } from './elements';
import { asBuffer, startsWith } from './format';
import { parseLiteral, type Literal } from './python-literal';
import { countOf } from './shape';
import { timeUnits, type Column, type Dtype, type Order, type Value } from './types';

export const npyMagic = '\x93NUMPY';

export function isNpy(head: Uint8Array): boolean {
  return startsWith(head, npyMagic);
}

function damaged(reason: string): AppError {
  return new AppError('damaged', `The .npy file is damaged: ${reason}.`);
}

function unsupported(what: string): AppError {
  return new AppError('unsupported', `This .npy file holds ${what}, which only Python can read.`);
}

type Layout = { width: number } & (
  | { kind: 'number'; dtype: Dtype; complex: boolean; bigEndian: boolean }
  | { kind: 'text'; unit: 1 | 4; bigEndian: boolean }
  | { kind: 'fields'; fields: { name: string; offset: number; layout: Layout }[] }
);

export interface NpyHeader {
  layout: Layout;
  shape: number[];
  order: Order;
  dataStart: number;
}

export function readNpyHeader(head: Uint8Array): NpyHeader {
  const bytes = asBuffer(head);
  const version = bytes[6] ?? 0;
  if (!isNpy(bytes) || bytes.length < 12 || version < 1 || version > 3)
    throw damaged('it has no NumPy header');
  const textStart = version === 1 ? 10 : 12;
  const dataStart = textStart + (version === 1 ? bytes.readUInt16LE(8) : bytes.readUInt32LE(8));
  if (dataStart > Math.min(bytes.length, 2 ** 20)) throw damaged('its header is cut short');
  const header = parseLiteral(bytes.toString(version === 3 ? 'utf8' : 'latin1', textStart, dataStart));
  const shape = header instanceof Map ? header.get('shape') : undefined;
  if (!(header instanceof Map) || !Array.isArray(shape) || shape.length > maxDimensions) {
    throw damaged('its header cannot be read');
  }
  if (!shape.every(Number.isSafeInteger)) throw damaged('its shape is impossible');
  const order = header.get('fortran_order') === true ? 'F' : 'C';
  return { layout: layoutOf(header.get('descr')), shape: shape as number[], order, dataStart };
}

const plainDtypes = new Set(
  ['int', 'uint', 'float'].flatMap((name) => [8, 16, 32, 64].map((bits) => name + bits)),
);
plainDtypes.delete('float8');

function layoutOf(descr: Literal | undefined): Layout {
  if (Array.isArray(descr)) return fieldsLayout(descr);
  if (descr === '|O') throw unsupported('pickled objects');
  const match = typeof descr === 'string' && /^([<>|=])([a-zA-Z])(\d{1,9})(?:\[(\w+)\])?$/.exec(descr);
  if (!match) throw damaged('its dtype cannot be read');
  const [, byteOrder, letter = '', digits, unit] = match;
  const [size, bigEndian] = [Number(digits), byteOrder === '>'];
  if (letter === 'U') return { kind: 'text', width: size * 4, unit: 4, bigEndian };
  if (letter === 'S') return { kind: 'text', width: size, unit: 1, bigEndian };

  const complex = letter === 'c';
  const bits = complex ? size * 4 : size * 8;
  const name = { i: 'int', u: 'uint', f: 'float', c: 'float', M: 'datetime', m: 'timedelta' }[letter];
  const dtype = (letter === 'b' ? 'bool' : `${name}${bits}${unit ? `[${unit}]` : ''}`) as Dtype;
  const known = isTime(dtype)
    ? /^(datetime|timedelta)64/.test(dtype) && timeUnits.some((candidate) => candidate === unit)
    : plainDtypes.has(dtype) || (dtype === 'bool' && size === 1);
  if (!known) throw unsupported(`elements of type ${descr}`);
  return { kind: 'number', width: size, dtype, complex, bigEndian };
}

function fieldsLayout(descr: Literal[]): Layout {
  const fields = [];
  let width = 0;
  for (const field of descr) {
    if (!Array.isArray(field) || typeof field[0] !== 'string') throw damaged('its fields cannot be read');
    if (field.length > 2) throw unsupported('a field that is itself an array');
    const padding = field[0] === '' && /^\|V(\d{1,9})$/.exec(String(field[1]));
    const layout = padding ? null : layoutOf(field[1]);
    if (layout) fields.push({ name: field[0], offset: width, layout });
    width += layout ? layout.width : Number(padding && padding[1]);
  }
  return { kind: 'fields', width, fields };
}

/** Decodes NumPy's own file format. Numbers are views of `bytes`. */
export function decodeNpy(bytes: Uint8Array): Value {
  const { layout, shape, order, dataStart } = readNpyHeader(bytes);
  const count = countOf(shape);
  const left = bytes.length - dataStart;
  if (count * layout.width > left || (!layout.width && count > maxItems)) {
    throw damaged(`its shape needs ${count * layout.width} bytes where ${left} are left`);
  }
  const stride = layout.width;
  let strings = 0;

  function column(part: Layout, data: Uint8Array): Column {
    if (part.kind === 'fields') {
      const columns = part.fields.map((field) => column(field.layout, data.subarray(field.offset)));
      return { kind: 'records', shape, fields: part.fields.map((field) => field.name), columns };
    }
    if (part.kind === 'number') {
      const { dtype, bigEndian } = part;
      const imaginary = part.complex ? data.subarray(widthOf(dtype)) : null;
      return { kind: 'array', dtype, shape, order, real: data, imaginary, stride, bigEndian };
    }
    if ((strings += count) > maxItems) throw tooManyItems();
    const items = Array.from({ length: count }, (_, index): Value => {
      const text = asBuffer(data.subarray(index * stride, index * stride + part.width));
      return {
        kind: 'str',
        value: part.unit === 1 ? trimmed(text).toString('latin1') : utf32(text, part.bigEndian),
      };
    });
    return { kind: 'objects', shape, order, items };
  }
  return column(layout, bytes.subarray(dataStart, dataStart + count * stride));
}

/** Without the zeros that pad a string to the width of its dtype. */
function trimmed(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
}

function utf32(bytes: Buffer, bigEndian: boolean): string {
  let text = '';
  for (let at = 0, end = trimmed(bytes).length; at < end; at += 4) {
    const point = bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    if (point > 0x10ffff) throw damaged('a string holds an impossible character');
    text += String.fromCodePoint(point);
  }
  return text;
}
