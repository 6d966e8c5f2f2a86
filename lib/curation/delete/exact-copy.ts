import type { Attribute, Table } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { column, sql, type Sql } from '@/lib/db/sql';
import type { RawRow } from '@/lib/db/types';
import { readValue, selectValue } from '@/lib/values/select';
import type { Row, Scalar } from '@/lib/values/types';

/** Rows as the state file keeps them for undo: every stored column, with bytes as `0x` and hex digits. */
export interface ExactCopy {
  attributes: string[];
  rows: Scalar[][];
}

const isGeometry = (dialect: Dialect, { sqlType }: Attribute): boolean =>
  dialect.name === 'mysql' && /^(geom|(multi)?(point|linestring|polygon)|vector)/.test(sqlType);

/** A table's stored columns, typed by what the column itself holds rather than by what that stands for. */
export function storedColumns(dialect: Dialect, table: Table): Attribute[] {
  return [...table.attributes, ...table.hiddenAttributes]
    .filter((attribute) => !attribute.generated)
    .map((attribute) => {
      const { type } = attribute;
      if (type.kind === 'blob' && type.storage === 'json') return { ...attribute, type: { kind: 'json' } };
      const isBytes = type.kind === 'blob' || isGeometry(dialect, attribute);
      return isBytes ? { ...attribute, type: { kind: 'binary', length: Infinity } } : attribute;
    });
}

export function selectExactly(dialect: Dialect, columns: Attribute[]): Sql {
  return sql.join(
    columns.map((attribute) => {
      const source = column(attribute.name);
      return sql`${isGeometry(dialect, attribute) ? sql`CAST(${source} AS BINARY)` : selectValue(dialect, attribute, source)} AS ${source}`;
    }),
  );
}

export function exactCopy(columns: Attribute[], rows: RawRow[]): ExactCopy {
  return {
    attributes: columns.map(({ name }) => name),
    rows: rows.map((row) => columns.map((attribute) => readValue(attribute, row[attribute.name]) as Scalar)),
  };
}

/** The rows of a copy as the history shows them: without hidden attributes, and with blobs described. */
export function shownRows(table: Table, copy: ExactCopy): Row[] {
  const shown = table.attributes
    .map((attribute) => ({ attribute, place: copy.attributes.indexOf(attribute.name) }))
    .filter(({ place }) => place !== -1);
  return copy.rows.map((values) => {
    const row: Row = {};
    for (const { attribute, place } of shown) {
      const { name, type } = attribute;
      const value = values[place] ?? null;
      if (type.kind !== 'blob' || value === null) row[name] = value;
      else if (type.storage === 'json') row[name] = readValue(attribute, value);
      else row[name] = { blob: true, bytes: type.storage === 'column' ? String(value).length / 2 - 1 : null };
    }
    return row;
  });
}
