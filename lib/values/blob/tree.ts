import { AppError } from '@/lib/errors';
import { sequenceOf, simplified } from './access';
import { countOf, longAxes, subscriptsOf } from './shape';
import { keyText } from './text';
import type { Dict, Value } from './types';

export interface Child {
  /** One step of a path. */
  step: string;
  label: string;
  value: Value;
}

export interface Children {
  count: number;
  at(position: number): Child;
}

/** A dict's keys as distinct names: `1` and `'1'` are two keys in Python. */
export function namesOf(dict: Dict): string[] {
  const taken = new Set<string>();
  return dict.entries.map(([key], position) => {
    let name = keyText(key);
    while (taken.has(name)) name += ` (${key.kind} ${position})`;
    taken.add(name);
    return name;
  });
}

export function indexLabel(shape: number[], position: number): string {
  return `[${longAxes(shape).length > 1 ? subscriptsOf(shape, position).join(', ') : position}]`;
}

/** What a tree shows below a value. Numbers are a leaf however many they are. */
export function childrenOf(given: Value): Children | null {
  const value = simplified(given);
  if (value.kind === 'dict') {
    const names = namesOf(value);
    const at = (position: number) => {
      return { step: names[position]!, label: names[position]!, value: value.entries[position]![1] };
    };
    return { count: names.length, at };
  }
  const sequence = value.kind === 'array' ? null : sequenceOf(value);
  return (
    sequence && {
      count: countOf(sequence.shape),
      at: (position) => ({
        step: String(position),
        label: indexLabel(sequence.shape, position),
        value: sequence.at(position),
      }),
    }
  );
}

/** The field of every element of a struct array, a record array or a list of dicts. */
export function fieldOf(value: Value, name: string): Value | undefined {
  if (value.kind === 'records') return value.columns[value.fields.indexOf(name)];
  const sequence = value.kind === 'array' ? null : sequenceOf(value);
  if (!sequence || !countOf(sequence.shape)) return undefined;
  const items: Value[] = [];
  for (let position = 0; position < countOf(sequence.shape); position++) {
    const element = simplified(sequence.at(position));
    const item = element.kind === 'dict' ? childOf(element, name) : undefined;
    if (!item) return undefined;
    items.push(item);
  }
  return { kind: 'objects', shape: sequence.shape, order: 'C', items };
}

function childOf(value: Value, step: string): Value | undefined {
  if (value.kind === 'dict') return value.entries[namesOf(value).indexOf(step)]?.[1];
  if (!/^(0|[1-9]\d*)$/.test(step)) return fieldOf(value, step);
  const children = childrenOf(value);
  return children && Number(step) < children.count ? children.at(Number(step)).value : undefined;
}

export function resolvePath(root: Value, steps: string[]): Value {
  return steps.reduce((value, step) => {
    const child = childOf(simplified(value), step);
    if (!child) throw new AppError('not_found', `This value has no part named ${JSON.stringify(step)}.`);
    return child;
  }, root);
}
