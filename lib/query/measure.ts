import type { Attribute, AttributeType } from '@/lib/catalog/types';
import { refusal } from '@/lib/values/refusal';
import { isCalendar, isNumeric } from './ordering-rules';
import type { AggregateFunction } from './types';

export const doubleType: AttributeType = {
  kind: 'float',
  bits: 64,
  unsigned: false,
  precision: null,
  scale: null,
};
export const textType: AttributeType = {
  kind: 'string',
  length: null,
  form: 'text',
  charset: null,
  collation: null,
};

export const decimalType = (scale: number): AttributeType => ({
  kind: 'decimal',
  precision: 65,
  scale,
  unsigned: false,
});

/** Describes a value that the server works out. */
export function derivedAttribute(name: string, type: AttributeType, comment = ''): Attribute {
  const names: Record<string, string> = { float: 'double precision', integer: 'int', string: 'text' };
  const sqlType = names[type.kind] ?? type.kind;
  return {
    name,
    declaredType: sqlType === 'double precision' ? 'double' : sqlType,
    sqlType,
    type,
    inKey: false,
    nullable: true,
    default: null,
    autoIncrement: false,
    generated: true,
    comment,
  };
}

export function copiedAttribute(name: string, source: Attribute, comment = source.comment): Attribute {
  const { declaredType, sqlType } = source;
  return { ...derivedAttribute(name, source.type, comment), declaredType, sqlType };
}

export function canMeasure(measure: AggregateFunction, attribute: Pick<Attribute, 'type'>): boolean {
  const { kind } = attribute.type;
  if (measure === 'count') return true;
  if (measure === 'sum' || measure === 'mean') return isNumeric(attribute);
  return (
    (isNumeric(attribute) && kind !== 'boolean') || isCalendar(attribute) || ['time', 'string'].includes(kind)
  );
}

/** What a count, sum, mean, minimum or maximum of `source` gives. Sums of exact numbers are exact. */
export function measuredAttribute(
  name: string,
  measure: AggregateFunction,
  source: Attribute | null,
): Attribute {
  if (measure === 'count' || !source)
    return { ...derivedAttribute(name, { kind: 'integer', bits: 32, unsigned: true }), nullable: false };
  if (!canMeasure(measure, source))
    throw refusal(source, `is of type ${source.declaredType}, which has no ${measure}.`);
  const { type } = source;
  if (measure === 'min' || measure === 'max') return copiedAttribute(name, source, '');
  if (measure === 'mean' || type.kind === 'float') return derivedAttribute(name, doubleType);
  return derivedAttribute(name, decimalType(type.kind === 'decimal' ? type.scale : 0));
}
