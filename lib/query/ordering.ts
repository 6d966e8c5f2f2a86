import { getAttribute } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { and, or, sql, type Sql } from '@/lib/db/sql';
import { AppError } from '@/lib/errors';
import { selectValue } from '@/lib/values/select';
import type { Scalar } from '@/lib/values/types';
import { asText, fingerprint, onPostgres, orderTerm } from './dialect-sql';
import { derivedAttribute, textType } from './measure';
import { isSortable } from './ordering-rules';
import { assertDistinct, parseSort } from './parameters';
import { comparable, enumRange } from './restriction/condition-sql';
import type { Source } from './source';
import type { SortTerm } from './types';

/**
 * MySQL sorts long text by a prefix yet compares all of it, which would lose rows between pages. So it is cut
 * for both, which also keeps cursors short.
 */
const sortedCharacters = 255;
const leadingTermsWithoutKey = 3;

export interface OrderTerm {
  /** Describes `value`. It is the table's own attribute only where `value` is that attribute unchanged. */
  attribute: Attribute;
  value: Sql;
  descending: boolean;
}

export interface Ordering {
  terms: OrderTerm[];
  /** No two rows agree in all terms. Otherwise those that do look alike, and pages go by position. */
  unique: boolean;
}

/** The primary key with its hidden attributes, or else a unique index without NULLs. */
function identifyingAttributes(table: Table): Attribute[] | undefined {
  const all = [...table.attributes, ...table.hiddenAttributes];
  const hiddenKey = table.hiddenAttributes.filter(({ inKey }) => inKey).map(({ name }) => name);
  const keys = [
    [...table.primaryKey, ...hiddenKey],
    ...table.indexes.filter(({ unique }) => unique).map((index) => index.attributes),
  ];
  const isUsable = (attribute: Attribute | undefined): attribute is Attribute =>
    !!attribute && !attribute.nullable && isSortable(attribute) && attribute.type.kind !== 'other';
  for (const key of keys) {
    const attributes = key.map((name) => all.find((attribute) => attribute.name === name));
    if (attributes.length > 0 && attributes.every(isUsable)) return attributes;
  }
  return undefined;
}

/** Ties run backwards only where that lets the server read an index from its end. */
function readsIndexBackwards(table: Table, sort: SortTerm[]): boolean {
  return (
    sort.length > 0 &&
    [table.primaryKey, ...table.indexes.map(({ attributes }) => attributes)].some(
      (index) =>
        (index === table.primaryKey || index.length === sort.length) &&
        sort.every(({ attribute, descending }, at) => descending && index[at] === attribute),
    )
  );
}

export function checkSort(
  table: Table,
  text: string | undefined,
): { attribute: Attribute; descending: boolean }[] {
  const sort = parseSort(text);
  assertDistinct(
    sort.map(({ attribute }) => attribute),
    'sort order',
  );
  return sort.map(({ attribute: name, descending }) => {
    const attribute = getAttribute(table, name);
    if (isSortable(attribute)) return { attribute, descending };
    const message = `${name} is of type ${attribute.declaredType}, which has no order to sort by.`;
    throw new AppError('bad_request', message, { attribute: name });
  });
}

export function orderingOf(source: Source, text: string | undefined): Ordering {
  const { table, dialect } = source;
  const sort = checkSort(table, text);
  const key = identifyingAttributes(table);
  const descending = readsIndexBackwards(table, parseSort(text));
  const tieBreakers = (key ?? table.attributes.filter(isSortable).slice(0, leadingTermsWithoutKey))
    .filter((attribute) => !sort.some((term) => term.attribute === attribute))
    .map((attribute) => ({ attribute, descending }));

  const terms = [...sort, ...tieBreakers].map((term): OrderTerm => {
    const { attribute } = term;
    const { type } = attribute;
    const value = source.column(attribute.name);
    const isLong =
      type.kind === 'string' && (type.length ?? Infinity) > sortedCharacters && !key?.includes(attribute);
    if (!isLong && type.kind !== 'other') return { ...term, value };
    const prefix = sql`LEFT(${asText(dialect, attribute, value)}, ${sortedCharacters})`;
    return { ...term, attribute: { ...attribute, type: textType, sqlType: 'text' }, value: prefix };
  });
  if (key || table.attributes.length === 0) return { terms, unique: !!key };
  const shown = table.attributes.map((attribute) =>
    selectValue(dialect, attribute, source.column(attribute.name)),
  );
  const last = { attribute: derivedAttribute('', textType), value: fingerprint(dialect, shown), descending };
  return { terms: [...terms, last], unique: false };
}

export function reversed(terms: OrderTerm[]): OrderTerm[] {
  return terms.map((term) => ({ ...term, descending: !term.descending }));
}

export function orderBy(dialect: Dialect, terms: OrderTerm[]): Sql {
  const items = terms.map((term) => orderTerm(dialect, term.value, term.descending, term.attribute.nullable));
  return items.length > 0 ? sql`ORDER BY ${sql.join(items)}` : sql``;
}

function beyond(dialect: Dialect, { attribute, value, descending }: OrderTerm, mark: Scalar): Sql[] {
  if (mark === null) return descending ? [] : [sql`${value} IS NOT NULL`];
  const nulls = descending && attribute.nullable ? [sql`${value} IS NULL`] : [];
  if (attribute.type.kind !== 'enum' || onPostgres(dialect))
    return [
      sql`${value} ${sql.raw(descending ? '<' : '>')} ${comparable(dialect, attribute, mark)}`,
      ...nulls,
    ];
  const position = attribute.type.options.indexOf(String(mark));
  return [
    enumRange(dialect, attribute, value, (at) => (descending ? at < position : at > position)),
    ...nulls,
  ];
}

/** The rows that come after the one whose terms have the values `marks`. */
export function afterSql(dialect: Dialect, terms: OrderTerm[], marks: Scalar[]): Sql {
  const bound = terms.map(({ attribute }, at) => comparable(dialect, attribute, marks[at] ?? null));
  // Spelled out, because MySQL does not use an index for `(a, b) > (1, 2)`.
  const spelledOut = terms.reduceRight<Sql | null>((later, term, at) => {
    const mark = marks[at] ?? null;
    const equal = mark === null ? sql`${term.value} IS NULL` : sql`${term.value} = ${bound[at]}`;
    return or([...beyond(dialect, term, mark), ...(later ? [and([equal, later])] : [])]);
  }, null);

  // PostgreSQL is the reverse: it starts in the middle of an index only for a comparison of rows.
  const descending = terms[0]?.descending;
  const unlike = terms.findIndex((term) => term.descending !== descending || term.attribute.nullable);
  const count = unlike === -1 ? terms.length : unlike;
  if (!onPostgres(dialect) || count === 0) return spelledOut ?? or([]);
  const leading = sql.join(terms.slice(0, count).map(({ value }) => value));
  const operator = sql.raw((descending ? '<' : '>') + (unlike === -1 ? '' : '='));
  const start = sql`(${leading}) ${operator} (${sql.join(bound.slice(0, count))})`;
  return unlike === -1 || !spelledOut ? start : and([start, spelledOut]);
}
