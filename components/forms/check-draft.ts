import { getAttribute } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { isRequired } from '@/lib/curation/insert/new-row';
import type { Problem } from '@/lib/curation/problems';
import { faultOf, valueIn, type Draft } from './draft';
import { isParentField, type FormField } from './fields';

/** The problems that need no server to be seen. */
export function checkDraft(
  table: Table,
  fields: readonly FormField[],
  draft: Draft,
  fixed: readonly string[] = [],
): Problem[] {
  return fields.flatMap((field): Problem[] => {
    const faults = field.attributes.flatMap((name) => {
      if (fixed.includes(name)) return [];
      const attribute = getAttribute(table, name);
      const value = valueIn(draft, name);
      if (value !== undefined || !isRequired(attribute)) return faultOf(attribute, value) ?? [];
      if (!isParentField(field)) return `${name} needs a value.`;
      // An optional parent may share a required attribute with another, whose picker then asks for it.
      return field.foreignKey.nullable &&
        fields.some((other) => other !== field && other.attributes.includes(name))
        ? []
        : `Choose a ${field.parent.className}.`;
    });
    return faults
      .slice(0, 1)
      .map((message) => ({ code: 'bad_value', message, attributes: field.attributes, row: 1 }));
  });
}
