import type { Attribute } from '@/lib/catalog/types';

type Typed = Pick<Attribute, 'type'>;

/** Also whether rows can be grouped by it. */
export function isSortable({ type }: Typed): boolean {
  return type.kind !== 'blob' && type.kind !== 'json';
}

export function isNumeric({ type }: Typed): boolean {
  return ['integer', 'float', 'decimal', 'year', 'boolean'].includes(type.kind);
}

export function isCalendar({ type }: Typed): boolean {
  return type.kind === 'date' || type.kind === 'datetime';
}
