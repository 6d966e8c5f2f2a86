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

/** Exactly these rows; `false` for none. Keys that differ only in their last attribute share one list. */
export function keysRestriction(keys: readonly RowKey[]): string {
  const groups = new Map<string, { leading: Condition[]; name: string; values: NonNullable<Scalar>[] }>();
  const withNull: Restriction[] = [];
  for (const key of keys) {
    const entries = Object.entries(key);
    const last = entries.pop();
    if (!last) return '';
    const [name, value] = last;
    const leading = entries.map((entry) => valueCondition(...entry));
    if (value === null) {
      withNull.push({ kind: 'and', items: [...leading, valueCondition(name, null)] });
      continue;
    }
    const id = JSON.stringify([entries, name]);
    const group = groups.get(id) ?? { leading, name, values: [] };
    group.values.push(value);
    groups.set(id, group);
  }
  const grouped = [...groups.values()].map(({ leading, name, values }): Restriction => {
    const last: Condition =
      values.length === 1
        ? valueCondition(name, values[0] ?? null)
        : {
            kind: 'in',
            operand: { attribute: name },
            values: values.map((one) => literalOf(one)),
            negated: false,
          };
    return { kind: 'and', items: [...leading, last] };
  });
  return printRestriction({ kind: 'or', items: [...grouped, ...withNull] });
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
