import { fieldValueOf, valueIn, type Draft } from '@/components/forms/draft';
import type { Table } from '@/lib/catalog/types';
import { defaultValue } from '@/lib/curation/insert/new-row';
import type { Problem } from '@/lib/curation/problems';
import { keyOf } from '@/lib/values/format';
import { isBlobDescription, type Row } from '@/lib/values/types';

/** A stored row as a form holds it. A blob stays where it is until it is replaced. */
export function draftOf(table: Table, row: Row): Draft {
  return Object.fromEntries(
    table.attributes.map(({ name }) => [
      name,
      isBlobDescription(row[name]) ? { copyOf: keyOf(table, row) } : fieldValueOf(row[name]),
    ]),
  );
}

/** What to send for the named attributes. A blank field is the attribute's default, where it has a fixed one. */
export function valuesToSet(
  table: Table,
  names: string[],
  draft: Draft,
): { set: Record<string, unknown>; problems: Problem[] } {
  const set: Record<string, unknown> = {};
  const problems: Problem[] = [];
  for (const attribute of table.attributes.filter(({ name, inKey }) => !inKey && names.includes(name))) {
    const { name } = attribute;
    const typed = valueIn(draft, name);
    set[name] = typed === undefined ? defaultValue(attribute) : typed;
    if (set[name] === undefined)
      problems.push({ code: 'bad_value', message: `${name} needs a value.`, attributes: [name], row: 1 });
  }
  return { set, problems };
}

export function changedNames(stored: Draft, draft: Draft): string[] {
  return Object.keys(stored).filter(
    (name) => JSON.stringify(valueIn(stored, name) ?? null) !== JSON.stringify(valueIn(draft, name) ?? null),
  );
}
