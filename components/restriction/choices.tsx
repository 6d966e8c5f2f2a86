import { KeyRound } from 'lucide-react';
import { TierIcon } from '@/components/ui/tier-icon';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Attribute, Catalog, Table } from '@/lib/catalog/types';
import type { Has, Restriction } from '@/lib/query/restriction/tree';
import { relatedTables } from '@/lib/query/routes/choose';
import { newCondition } from './operators';
import type { Choice } from './picker';

export function attributeChoice(attribute: Attribute, group: string): Choice & { attribute: Attribute } {
  return {
    id: `${group} ${attribute.name}`,
    label: attribute.name,
    group,
    detail: attribute.type.kind === 'enum' ? 'enum' : attribute.declaredType,
    icon: (
      <KeyRound
        aria-hidden
        className={`size-3.5 shrink-0 text-muted ${attribute.inKey ? '' : 'invisible'}`}
      />
    ),
    attribute,
  };
}

export function tableChoice(table: Table, group: string): Choice & { table: Table } {
  const label = qualifiedName(table);
  return { id: `${group} ${label}`, label, group, icon: <TierIcon tier={table.tier} />, table };
}

/** An attribute of another table, found by either name. */
export function foreignChoice(table: Table, attribute: Attribute, group: string): Choice {
  return {
    ...attributeChoice(attribute, group),
    id: `${group} ${table.id} ${attribute.name}`,
    label: `${table.className}.${attribute.name}`,
    detail: table.schema,
    icon: <TierIcon tier={table.tier} />,
  };
}

const relations = {
  upstream: 'Tables upstream',
  downstream: 'Tables downstream',
  shared: 'Tables with a shared parent',
};

/** Everything that a new condition on a table can be about. */
export function conditionChoices(catalog: Catalog, table: Table): (Choice & { node: Restriction })[] {
  const relatives = relatedTables(catalog, table);
  const has = (other: Table, where: Restriction | null): Has => ({
    kind: 'has',
    table: qualifiedName(other),
    where,
    via: [],
  });
  const own = new Set(table.primaryKey);
  return [
    ...table.attributes.map((attribute) => ({
      ...attributeChoice(attribute, `Attributes of ${table.className}`),
      node: newCondition(attribute),
    })),
    ...relatives.map(({ table: other, relation }) => ({
      ...tableChoice(other, relations[relation]),
      node: has(other, null),
    })),
    ...relatives.flatMap(({ table: other }) =>
      other.attributes
        .filter(({ name, type }) => type.kind !== 'blob' && !own.has(name))
        .map((attribute) => ({
          ...foreignChoice(other, attribute, 'Attributes of related tables'),
          node: has(other, newCondition(attribute)),
        })),
    ),
  ];
}
