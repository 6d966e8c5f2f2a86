import type { Context } from '@/lib/catalog/context';
import { parentKeys } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import { keyRestriction } from '@/lib/query/restriction/build';
import { fetchRow, fetchRows } from '@/lib/query/rows';
import { keyOf } from '@/lib/values/format';
import type { Row, RowKey, Scalar } from '@/lib/values/types';
import { canCopyBlob, writableAttributes } from './new-row';
import { masterPairs, partsInOrder } from './parts';

const mostPartRows = 200;

/** A row as a form holds it. */
type Fields = Record<string, string | null | { copyOf: RowKey }>;

export interface Copy {
  row: Fields;
  /** By the part's class name. */
  parts: Record<string, Fields[]>;
  /** Attributes and parts that the original has and the copy lacks, beyond those that make it a new row. */
  uncopied: string[];
}

/** The start of a new row that is like a stored one. What has to differ is left blank. */
export async function copyRow(context: Context, table: Table, key: RowKey): Promise<Copy> {
  const original = await fetchRow(context, table, key);
  const uncopied = new Set<string>();

  function fieldsOf(owner: Table, row: Row, leftOut: readonly string[]): Fields {
    const isFresh = (attribute: Attribute) => attribute.autoIncrement || attribute.default?.kind === 'now';
    const fields: Fields = {};
    for (const attribute of writableAttributes(owner)) {
      const { name, type } = attribute;
      if (leftOut.includes(name) || isFresh(attribute)) continue;
      if (row[name] === null) {
        if (attribute.default) fields[name] = null;
      } else if (type.kind !== 'blob') fields[name] = String(row[name]);
      else if (canCopyBlob(type)) fields[name] = { copyOf: keyOf(owner, row) };
      else uncopied.add(name);
    }
    return fields;
  }

  const parts: Copy['parts'] = {};
  for (const part of partsInOrder(context.catalog, table)) {
    const pairs = masterPairs(context.catalog, part);
    if (pairs.length === 0 || !part.can.select) continue;
    const where = keyRestriction(
      Object.fromEntries(pairs.map(({ child, parent }) => [child, original[parent] as Scalar])),
    );
    const { rows, next } = await fetchRows(context, part, { where, limit: mostPartRows, json: 'text' });
    const inherited = pairs.map(({ child }) => child);
    if (next !== null) uncopied.add(`${part.className} (over ${mostPartRows} rows)`);
    else if (rows.length > 0 && !part.can.insert) uncopied.add(part.className);
    else parts[part.className] = rows.map((row) => fieldsOf(part, row, inherited));
  }
  return { row: fieldsOf(table, original, distinguishing(context, table)), parts, uncopied: [...uncopied] };
}

/** The last attribute of the key and of each unique index, unless a parent that stays needs it. */
function distinguishing({ catalog }: Context, table: Table): string[] {
  const sets = [
    table.primaryKey,
    ...table.indexes.filter(({ unique }) => unique).map(({ attributes }) => attributes),
  ];
  const inherited = parentKeys(catalog, table.id).flatMap(({ attributes }) =>
    attributes.map(({ child }) => child),
  );
  return sets.flatMap((names) => names.findLast((name) => !inherited.includes(name)) ?? names.slice(-1));
}
