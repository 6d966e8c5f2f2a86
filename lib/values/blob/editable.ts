import { AppError, isAppError } from '@/lib/errors';
import { sequenceOf, simplified } from './access';
import { encodeBlob } from './encode';
import { typedDtypes, valueFromJson } from './from-json';
import { pathBelow } from './path';
import { checkRowCount, plainJson } from './plain-json';
import { countOf, sameShape } from './shape';
import { floatText, scalarOf, typeText } from './text';
import { childrenOf, namesOf } from './tree';
import type { NumericArray, Value } from './types';
import type { EditableValue } from './views';

const maxLosses = 20;

/** A value as the JSON that `valueFromJson` reads, with what saving that text would change. */
export function editableJson(value: Value, matlab: boolean): EditableValue {
  const json = write(value, matlab, '');
  try {
    const losses = [...lossesOf(value, valueFromJson(json, { matlab, maxDepth: 1000 }), '')];
    const more = losses.length - maxLosses;
    return { json, matlab, losses: more > 0 ? [...losses.slice(0, maxLosses), `and ${more} more`] : losses };
  } catch (error) {
    if (!isAppError(error, 'bad_value')) throw error;
    throw new AppError('unsupported', `This value cannot be edited as JSON. ${error.message}`);
  }
}

function bracketed(open: string, parts: string[], close: string, indent: string): string {
  const line = parts.join(', ');
  const flat = !line.includes('\n') && (open === '[' ? line.length < 80 || !/["[]/.test(line) : !line);
  if (flat) return open + line + close;
  return `${open}\n${parts.map((part) => `${indent}  ${part}`).join(',\n')}\n${indent}${close}`;
}

function write(given: Value, matlab: boolean, indent: string): string {
  const value = simplified(given);
  const inner = `${indent}  `;
  if (value.kind === 'int') return String(value.value);
  if (value.kind === 'float') return floatText(value.value).replace(/^-?\d+$/, '$&.0');
  if (value.kind === 'array' && typedDtypes.includes(value.dtype) && !value.imaginary) {
    return writeArray(value, matlab, indent);
  }
  if (value.kind === 'dict') {
    const entry = (name: string, index: number) =>
      `${JSON.stringify(name)}: ${write(value.entries[index]![1], matlab, inner)}`;
    return bracketed('{', namesOf(value).map(entry), '}', indent);
  }
  const children = childrenOf(value);
  if (!children) return [...plainJson(value)].join('');
  const items = Array.from({ length: children.count }, (_, at) =>
    write(children.at(at).value, matlab, inner),
  );
  const list = bracketed('[', items, ']', indent);
  // A cell of numbers needs the tag too, or it would come back as an array.
  const numeric = value.kind === 'cell' && !items.some((item) => item.startsWith('"'));
  return value.kind === 'tuple' || numeric ? `{"$tuple": ${list}}` : list;
}

function writeArray(array: NumericArray, matlab: boolean, indent: string): string {
  checkRowCount(array.shape);
  const { at } = sequenceOf(array)!;
  const rows = ([size, ...rest]: number[], first: number, margin: string): string => {
    if (size === undefined) {
      const { scalar } = scalarOf(at(first))!;
      if (scalar.kind !== 'float') return write(scalar, matlab, '');
      // A whole number must not read as an integer that the dtype cannot hold exactly, nor -0 as 0.
      const text = floatText(scalar.value, array.dtype);
      return /^(-0|-?\d{8,})$/.test(text) ? `${text}.0` : text;
    }
    const row = (_: unknown, index: number) => rows(rest, first + index * countOf(rest), `${margin}  `);
    return bracketed('[', Array.from({ length: size }, row), ']', margin);
  };
  const [height, width] = array.shape;
  const isRow = matlab && array.shape.length === 2 && height === 1;
  const data = rows(isRow ? (width === 1 ? [] : [width!]) : array.shape, 0, indent);
  const implied =
    matlab && (array.dtype === 'float64' || (array.dtype === 'bool' && countOf(array.shape) > 0));
  return implied ? data : `{"$array": ${data}, "dtype": "${array.dtype}"}`;
}

function* lossesOf(before: Value, after: Value, path: string): Generator<string> {
  const where = path || 'The value';
  const [old, saved] = [childrenOf(before), childrenOf(after)];
  const sameLayout = 'shape' in before && 'shape' in after ? sameShape(before.shape, after.shape) : true;
  if (before.kind !== after.kind || !sameLayout) {
    yield `${where}: ${typeText(before)} becomes ${typeText(after)}`;
  } else if (old && saved && old.count === saved.count) {
    if (before.kind === 'dict' && before.entries.some(([key]) => key.kind !== 'str')) {
      yield `${where}: keys that are not text become text`;
    }
    for (let position = 0; position < old.count; position++) {
      const child = old.at(position);
      yield* lossesOf(child.value, saved.at(position).value, pathBelow(path, child.step));
    }
  } else if (typeText(before) !== typeText(after) || !sameBytes(before, after)) {
    yield `${where}: ${typeText(before)} does not come back the same`;
  }
}

function sameBytes(a: Value, b: Value): boolean {
  // NaN has many bit patterns, which no one means to keep.
  if (a.kind === 'float' || a.kind === 'array')
    return [...plainJson(a)].join('') === [...plainJson(b)].join('');
  return encodeBlob(a, { compressed: false }).equals(encodeBlob(b, { compressed: false }));
}
