import { formatBytes, plural } from '@/lib/format';
import { sequenceOf, simplified } from './access';
import { dtypeText, scalarReader } from './elements';
import { asBuffer } from './format';
import { countOf, longAxes, shapeText } from './shape';
import type { Dtype, Scalar, Value } from './types';

/** The shortest digits that give the same number back in its own precision. */
export function floatText(value: number, dtype: Dtype = 'float64'): string {
  if (Object.is(value, -0)) return '-0';
  if (dtype !== 'float32' || !Number.isFinite(value)) return String(value);
  for (let digits = 6; ; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
}

export function scalarText(scalar: Scalar, dtype?: Dtype): string {
  switch (scalar.kind) {
    case 'none':
      return 'None';
    case 'float':
      return floatText(scalar.value, dtype);
    case 'complex': {
      const imaginary = floatText(scalar.imaginary, dtype);
      return `${floatText(scalar.real, dtype)}${imaginary.startsWith('-') ? '' : '+'}${imaginary}j`;
    }
    case 'bytes':
      return `0x${asBuffer(scalar.value).toString('hex')}`;
    default:
      return String(scalar.value);
  }
}

export function isScalar(value: Value): value is Scalar {
  return !('shape' in value || 'items' in value || 'entries' in value);
}

/** The one number, string or the like that a value comes to, however many axes of length 1 wrap it. */
export function scalarOf(given: Value): { scalar: Scalar; dtype?: Dtype } | null {
  const value = simplified(given);
  if (isScalar(value)) return { scalar: value };
  if (value.kind !== 'array' || countOf(value.shape) !== 1) return null;
  return { scalar: scalarReader(value)(0), dtype: value.dtype };
}

export function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;
}

/** A value on one line of about `room` characters, the same whether MATLAB or Python wrote it. */
export function inlineText(given: Value, room = 80): string {
  const value = simplified(given);
  const single = scalarOf(value);
  if (single) {
    const { scalar, dtype } = single;
    if (scalar.kind === 'str') return JSON.stringify(shortened(scalar.value, Math.max(room, 12)));
    const head = scalar.kind === 'bytes' ? { ...scalar, value: scalar.value.subarray(0, room + 40) } : scalar;
    return shortened(scalarText(head, dtype), Math.max(room, 60));
  }
  if (value.kind === 'dict') {
    const entry = (index: number, left: number) => {
      const [key, item] = value.entries[index]!;
      const name = shortened(keyText(key), 40);
      return `${name}: ${inlineText(item, left - name.length)}`;
    };
    return `{${joined(value.entries.length, entry, room)}}`;
  }
  const sequence = sequenceOf(value);
  if (!sequence) return '[…]';
  const rows = (shape: number[], first: number, left: number): string => {
    if (!shape.length) return inlineText(sequence.at(first), left);
    const [size, ...rest] = shape as [number, ...number[]];
    return `[${joined(size, (index, inner) => rows(rest, first + index * countOf(rest), inner), left)}]`;
  };
  const count = countOf(sequence.shape);
  return rows(count && longAxes(sequence.shape).length > 1 ? sequence.shape : [count], 0, room);
}

function joined(count: number, item: (index: number, room: number) => string, room: number): string {
  const parts: string[] = [];
  for (let left = room - 2; parts.length < count; left -= parts.at(-1)!.length + 2) {
    if (left <= 0) return [...parts, '…'].join(', ');
    parts.push(item(parts.length, left));
  }
  return parts.join(', ');
}

/** Text as it is, and anything else as it would be written. */
export function keyText(key: Value, room = 1000): string {
  const value = simplified(key);
  return value.kind === 'str' ? value.value : inlineText(value, room);
}

export function shapedText(name: string, shape: number[]): string {
  return `${name} ${shape.length === 1 ? `[${shape[0]}]` : shapeText(shape)}`.trim();
}

/** The type as it is stored: `float32 3×4`, `struct 1×1`, `list, 3 items`. */
export function typeText(value: Value): string {
  switch (value.kind) {
    case 'array':
      return shapedText(dtypeText(value), value.shape);
    case 'sparse':
      return shapedText(`sparse ${dtypeText(value.values)}`, value.shape);
    case 'chars':
      return shapedText('char', value.shape);
    case 'objects':
      return shapedText('object', value.shape);
    case 'cell':
    case 'struct':
    case 'records':
      return shapedText(value.kind, value.shape);
    case 'list':
    case 'tuple':
    case 'set':
      return `${value.kind}, ${plural(value.items.length, 'item')}`;
    case 'dict':
      return `dict, ${plural(value.entries.length, 'key')}`;
    case 'bytes':
      return `bytes, ${formatBytes(value.value.length)}`;
    case 'none':
      return 'None';
    default:
      return value.kind;
  }
}
