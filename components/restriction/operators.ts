import type { Attribute } from '@/lib/catalog/types';
import type { Comparison, Condition, Literal, Operand, TextMatch } from '@/lib/query/restriction/tree';
import { blank } from './draft';

type Make = (operand: Operand, values: Literal[]) => Condition;

const compare =
  (operator: Comparison): Make =>
  (operand, [value = blank]) => ({ kind: 'compare', operand, operator, value });
const empty =
  (operator: Comparison): Make =>
  (operand) => ({ kind: 'compare', operand, operator, value: { kind: 'string', text: '' } });
const between =
  (negated: boolean): Make =>
  (operand, [low = blank, high = blank]) => ({ kind: 'between', operand, low, high, negated });
const oneOf =
  (negated: boolean): Make =>
  (operand, values) => ({ kind: 'in', operand, values, negated });
const match =
  (operator: TextMatch, negated: boolean): Make =>
  (operand, [value]) => ({ kind: 'match', operand, operator, text: value?.text ?? '', negated });
const isNull =
  (negated: boolean): Make =>
  (operand) => ({ kind: 'null', operand, negated });

/** By the words that the builder shows. */
export const operators = {
  is: compare('='),
  'is not': compare('!='),
  'is one of': oneOf(false),
  'is none of': oneOf(true),
  '<': compare('<'),
  '≤': compare('<='),
  '>': compare('>'),
  '≥': compare('>='),
  'is between': between(false),
  'is not between': between(true),
  contains: match('contains', false),
  'does not contain': match('contains', true),
  'starts with': match('starts with', false),
  'does not start with': match('starts with', true),
  'ends with': match('ends with', false),
  'does not end with': match('ends with', true),
  'is like': match('like', false),
  'is not like': match('like', true),
  'is empty': empty('='),
  'is not empty': empty('!='),
  'is NULL': isNull(false),
  'is not NULL': isNull(true),
};

export type Operator = keyof typeof operators;
const all = Object.keys(operators) as Operator[];

function shapeOf(condition: Condition): string {
  const { kind, operator, negated } = { operator: '', negated: false, ...condition };
  const isEmpty =
    condition.kind === 'compare' &&
    (operator === '=' || operator === '!=') &&
    condition.value.kind === 'string' &&
    condition.value.text === '';
  return [kind, operator, negated, isEmpty].join();
}

export function operatorOf(condition: Condition): Operator {
  return all.find((name) => shapeOf(operators[name](condition.operand, [])) === shapeOf(condition)) ?? 'is';
}

const equality: Operator[] = ['is', 'is not', 'is one of', 'is none of'];
const order: Operator[] = ['<', '≤', '>', '≥', 'is between', 'is not between'];
const nulls: Operator[] = ['is NULL', 'is not NULL'];

export function operatorsFor({ type, nullable }: Attribute): Operator[] {
  const absent = nullable ? nulls : [];
  switch (type.kind) {
    case 'blob':
      return nulls;
    case 'json':
      return all;
    case 'string':
      return all.filter((name) => nullable || !nulls.includes(name));
    case 'boolean':
      return ['is', ...absent];
    case 'enum':
    case 'uuid':
    case 'binary':
    case 'other':
      return [...equality, ...absent];
    default:
      return [...equality, ...order, ...absent];
  }
}

/** Measurements and moments are rarely wanted at one exact value. */
export function newCondition(attribute: Attribute): Condition {
  const { kind } = attribute.type;
  const isRange = !attribute.inKey && ['float', 'decimal', 'date', 'datetime', 'time'].includes(kind);
  const isProse = kind === 'string' && !attribute.inKey && (attribute.type.length ?? Infinity) > 100;
  const name = kind === 'blob' ? 'is not NULL' : isRange ? '≥' : isProse ? 'contains' : 'is';
  return operators[name]({ attribute: attribute.name }, []);
}
