import { parentKeys } from '@/lib/catalog/lookup';
import type { Attribute, Catalog, ForeignKey, Table } from '@/lib/catalog/types';
import { writableAttributes } from '@/lib/curation/insert/new-row';
import type { Problem } from '@/lib/curation/problems';
import { textIn, type Draft } from './draft';

export interface ParentField {
  foreignKey: ForeignKey;
  parent: Table;
  attributes: string[];
}

export type FormField = ParentField | { attribute: Attribute; attributes: string[] };

export const isParentField = (field: FormField): field is ParentField => 'foreignKey' in field;

/**
 * A table's fields in the order of its definition: a picker for each parent that the account can read, and an
 * input for every other attribute. `fixed` attributes come from elsewhere, such as the master.
 */
export function fieldsOf(catalog: Catalog, table: Table, fixed: readonly string[] = []): FormField[] {
  const pickers = parentKeys(catalog, table.id).flatMap((foreignKey): ParentField[] => {
    const parent = catalog.tables[foreignKey.parent];
    const attributes = foreignKey.attributes.map(({ child }) => child);
    // The rows of a sister part are being entered too, so there is nothing to pick from.
    const isSister = fixed.length > 0 && table.master !== null && parent?.master === table.master;
    const isOpen = attributes.some((name) => !fixed.includes(name));
    return parent?.can.select && isOpen && !isSister ? [{ foreignKey, parent, attributes }] : [];
  });
  const open = writableAttributes(table).filter(({ name }) => !fixed.includes(name));
  const lastOf = ({ attributes }: ParentField) => open.findLast(({ name }) => attributes.includes(name));
  return open.flatMap((attribute): FormField[] =>
    pickers.some(({ attributes }) => attributes.includes(attribute.name))
      ? pickers.filter((picker) => lastOf(picker) === attribute)
      : [{ attribute, attributes: [attribute.name] }],
  );
}

export function idOf(field: FormField): string {
  return isParentField(field) ? `-> ${field.foreignKey.name}` : field.attribute.name;
}

/** `Subject`, or `dam (Subject)` where the key is renamed. */
export function labelOf(field: FormField): string {
  if (!isParentField(field)) return field.attribute.name;
  const renamed = field.foreignKey.attributes.filter(({ child, parent }) => child !== parent);
  const { className } = field.parent;
  return renamed.length > 0 ? `${renamed.map(({ child }) => child).join(', ')} (${className})` : className;
}

export function isChosen(field: FormField, draft: Draft): boolean {
  return field.attributes.every((name) => textIn(draft, name) !== undefined);
}

/** The attributes of a picker that another picker's choice has settled. */
export function heldByOthers(field: ParentField, fields: readonly FormField[], draft: Draft): string[] {
  const others = fields.filter((other) => other !== field && isChosen(other, draft));
  return field.attributes.filter((name) => others.some(({ attributes }) => attributes.includes(name)));
}

/** The changes that a choice makes. Another picker that no longer agrees with it is cleared. */
export function choose(
  fields: readonly FormField[],
  draft: Draft,
  chosen: Draft,
  fixed: readonly string[],
): Draft {
  const changed = Object.keys(chosen).filter(
    (name) => ![undefined, chosen[name]].includes(textIn(draft, name)),
  );
  const stale = fields
    .filter(({ attributes }) => attributes.some((name) => changed.includes(name)))
    .flatMap(({ attributes }) => attributes);
  return { ...blanks(stale.filter((name) => !fixed.includes(name))), ...chosen };
}

/** The changes that clear a picker, leaving what others hold unless it has nothing else. */
export function clear(
  field: ParentField,
  fields: readonly FormField[],
  draft: Draft,
  fixed: readonly string[],
): Draft {
  const held = heldByOthers(field, fields, draft);
  const open = field.attributes.filter((name) => !fixed.includes(name));
  const own = open.filter((name) => !held.includes(name));
  if (own.length > 0) return blanks(own);
  const dependents = fields.filter(({ attributes }) => open.every((name) => attributes.includes(name)));
  return blanks(dependents.flatMap(({ attributes }) => attributes).filter((name) => !fixed.includes(name)));
}

export function blanks(names: readonly string[]): Draft {
  return Object.fromEntries(names.map((name) => [name, undefined]));
}

/** The last attribute of the key, if it is a plain number that counts rows within the rest of the key. */
export function countingAttribute(catalog: Catalog, table: Table): Attribute | undefined {
  const last = table.attributes.find(({ name }) => name === table.primaryKey.at(-1));
  if (last?.type.kind !== 'integer' || last.autoIncrement || last.default) return undefined;
  const inherited = parentKeys(catalog, table.id).flatMap(({ attributes }) => attributes);
  return inherited.some(({ child }) => child === last.name) ? undefined : last;
}

/** Where a problem is shown: at the field with just its attributes, or else the last that has any of them. */
export function fieldAtFault(fields: readonly FormField[], { attributes }: Problem): FormField | undefined {
  const touched = fields.filter((field) => field.attributes.some((name) => attributes.includes(name)));
  return touched.find((field) => field.attributes.join() === attributes.join()) ?? touched.at(-1);
}
