import type { Attribute } from '@/lib/catalog/types';
import { isAppError } from '@/lib/errors';
import type { RowKey, Scalar } from '@/lib/values/types';
import { parseRestriction } from './parse';
import { printRestriction } from './print';
import type { Condition, Literal, Restriction } from './tree';

/** Missing or blank. Whatever deletes or changes rows must refuse this, not take it for "all rows". */
export function isUnrestricted(where: string | null | undefined): boolean {
  return !where?.trim();
}

/** With its attribute, a number that travels as text is written without quotes. Both mean the same. */
export function literalOf(value: NonNullable<Scalar>, attribute?: Pick<Attribute, 'type'>): Literal {
  const text = String(value);
  if (typeof value === 'boolean') return { kind: 'boolean', text };
  const kind = attribute?.type.kind ?? '';
  if (kind === 'boolean' && /^(true|false)$/.test(text)) return { kind: 'boolean', text };
  const isNumber =
    typeof value === 'number' ||
    (['integer', 'decimal', 'float', 'year'].includes(kind) && /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text));
  return { kind: isNumber ? 'number' : 'string', text };
}

export function valueCondition(name: string, value: Scalar, attribute?: Pick<Attribute, 'type'>): Condition {
  const operand = { attribute: name };
  if (value === null) return { kind: 'null', operand, negated: false };
  return { kind: 'compare', operand, operator: '=', value: literalOf(value, attribute) };
}

export function valueRestriction(name: string, value: Scalar, attribute?: Pick<Attribute, 'type'>): string {
  return printRestriction(valueCondition(name, value, attribute));
}

/** An empty key, as of a singleton or a table without a primary key, gives no restriction. */
export function keyRestriction(key: RowKey): string {
  return keysRestriction([key]);
}

/** Exactly these rows of one table; `false` for none. */
export function keysRestriction(keys: readonly RowKey[]): string {
  const names = Object.keys(keys[0] ?? {});
  return keys.length > 0 && names.length === 0 ? '' : printRestriction(keysTree(keys, names));
}

/**
 * Keys that begin alike share that beginning, and values with the same rest share a list. That is shorter than
 * a chain of whole keys, which MySQL plans in a time that grows with the square of its length.
 */
function keysTree(keys: readonly RowKey[], [name, ...others]: string[]): Restriction {
  if (name === undefined) return { kind: keys.length > 0 ? 'and' : 'or', items: [] };
  const byValue = new Map<Scalar, RowKey[]>();
  for (const key of keys) {
    const value = key[name] ?? null;
    if (!byValue.get(value)?.push(key)) byValue.set(value, [key]);
  }
  const byRest = new Map<string, { values: Scalar[]; rest: Restriction[] }>();
  for (const [value, some] of byValue) {
    const tree = keysTree(some, others);
    const id = `${value === null} ${printRestriction(tree)}`;
    if (!byRest.get(id)?.values.push(value))
      byRest.set(id, { values: [value], rest: tree.kind === 'and' ? tree.items : [tree] });
  }
  const items = [...byRest.values()].map(({ values, rest }): Restriction => ({
    kind: 'and',
    items: [oneOf(name, values), ...rest],
  }));
  return items.length === 1 && items[0] ? items[0] : { kind: 'or', items };
}

function oneOf(name: string, values: Scalar[]): Condition {
  if (values.length === 1) return valueCondition(name, values[0] ?? null);
  const literals = values.flatMap((value) => (value === null ? [] : literalOf(value)));
  return { kind: 'in', operand: { attribute: name }, values: literals, negated: false };
}

/**
 * All the restrictions at once. One that does not parse is returned alone, to fail with its own message: put
 * between brackets, `a = 1) or (b = 2` would escape the others.
 */
export function allOf(...texts: (string | null | undefined)[]): string {
  const given = texts.filter((text): text is string => !isUnrestricted(text));
  if (given.length < 2) return given[0] ?? '';
  const items: Restriction[] = [];
  for (const text of given) {
    try {
      const tree = parseRestriction(text);
      if (tree) items.push(...(tree.kind === 'and' ? tree.items : [tree]));
    } catch (error) {
      if (isAppError(error)) return text;
      throw error;
    }
  }
  return printRestriction({ kind: 'and', items });
}
