import type { Attribute, Table } from '@/lib/catalog/types';

const mostShown = 4;
const usefulKinds = ['string', 'enum', 'date', 'datetime', 'integer', 'decimal', 'float'];

function rank({ name, type }: Attribute): number {
  if (type.kind === 'string' && /name|title|desc|label|alias/.test(name)) return 0;
  if (/note|comment/.test(name)) return 2;
  return ['string', 'enum', 'date', 'datetime'].includes(type.kind) ? 1 : 3;
}

/** The few secondary attributes by which a person knows a row. */
export function describingAttributes(table: Table): Attribute[] {
  const candidates = table.attributes.filter(({ inKey, type }) => !inKey && usefulKinds.includes(type.kind));
  const best = candidates.toSorted((a, b) => rank(a) - rank(b)).slice(0, mostShown);
  return candidates.filter((attribute) => best.includes(attribute));
}
