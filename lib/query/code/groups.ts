import { getAttribute } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import type { Sql } from '@/lib/db/sql';
import { measureSql } from '../calculation-sql';
import { measuredAttribute } from '../measure';
import { parseGroupings, parseMeasures } from '../parameters';
import type { Scope } from '../restriction/scope';
import { groupColumn } from '../summary/summary';
import type { CodeRequest } from '../types';

export interface GroupsColumn {
  /** `month_born` for `month(born)`, since code needs a plain name. */
  name: string;
  value(scope: Scope): Sql;
}

/** The columns of a summary. */
export interface Groups {
  by: GroupsColumn[];
  measures: GroupsColumn[];
}

/** Null where the request asks for rows. `table` has the added columns. */
export function groupsOf(table: Table, request: CodeRequest): Groups | null {
  if (!request.by?.trim() && !request.measures?.trim()) return null;
  const taken = new Set(table.attributes.map(({ name }) => name));
  const freeName = (...words: (string | null)[]): string => {
    let name = words.filter(Boolean).join('_');
    while (taken.has(name)) name += '_';
    taken.add(name);
    return name;
  };
  return {
    by: parseGroupings(request.by).map((grouping) => ({
      name: grouping.period ? freeName(grouping.period, grouping.attribute) : grouping.attribute,
      value: (scope) => groupColumn({ ...scope, table }, grouping).value,
    })),
    measures: parseMeasures(request.measures?.trim() || 'count').map((measure) => {
      const attribute = measure.attribute === null ? null : getAttribute(table, measure.attribute);
      const { name } = measuredAttribute(
        freeName(measure.function, measure.attribute),
        measure.function,
        attribute,
      );
      return {
        name,
        value: ({ dialect, column }) =>
          measureSql(dialect, measure.function, attribute && { attribute, value: column(attribute.name) }),
      };
    }),
  };
}
