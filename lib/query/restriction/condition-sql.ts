import type { Attribute } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { or, sql, type Sql } from '@/lib/db/sql';
import { bindValue } from '@/lib/values/bind';
import { printDigits, readDigits } from '@/lib/values/decimal';
import { parseValue } from '@/lib/values/parse';
import type { Scalar } from '@/lib/values/types';
import { asExactText, asJson, asText, jsonPlace, onPostgres } from '../dialect-sql';
import { isOrderTest, literalsOf } from './check';
import type { Comparison, Condition, Literal } from './tree';

type Test = Exclude<Condition, { kind: 'null' | 'match' }>;

const not = (negated: boolean): Sql => sql.raw(negated ? 'NOT ' : '');

/** For a condition that `checkRestriction` has passed. */
export function conditionSql(dialect: Dialect, attribute: Attribute, value: Sql, condition: Condition): Sql {
  const { path } = condition.operand;
  const place = path && jsonPlace(dialect, value, path);
  if (condition.kind === 'null') return sql`${place?.text ?? value} IS ${not(condition.negated)}NULL`;
  if (condition.kind === 'match')
    return matchSql(dialect, attribute, place?.text ?? asText(dialect, attribute, value), condition);
  if (condition.kind === 'in' && condition.values.length === 0)
    return sql.raw(condition.negated ? '1 = 1' : '1 = 0');
  if (place) return jsonPlaceSql(place, condition);

  const scalar = (literal: Literal): Scalar => parseValue(attribute, literal.text, 'compare');
  const { type } = attribute;
  if (type.kind === 'enum' && isOrderTest(condition)) {
    const position = (literal: Literal): number => type.options.indexOf(String(scalar(literal)));
    return enumRange(dialect, attribute, value, (at) => holds(condition, at, position));
  }
  if (type.kind === 'json') {
    // MySQL does not compare JSON in a list.
    const equals = literalsOf(condition).map(
      ({ text }) => sql`${asJson(dialect, value)} = ${asJson(dialect, sql`${text}`)}`,
    );
    const negated = condition.kind === 'compare' ? condition.operator === '!=' : condition.negated;
    return sql`${not(negated)}${or(equals)}`;
  }
  const texts = literalsOf(condition).map(({ text }) => text);
  const subject = type.kind === 'other' && onPostgres(dialect) ? asText(dialect, attribute, value) : value;
  return testSql(widened(dialect, attribute, subject, texts), condition, (literal) =>
    comparable(dialect, attribute, scalar(literal)),
  );
}

/** As `bindValue`, for the right side of any comparison. */
export function comparable(dialect: Dialect, attribute: Attribute, value: Scalar): Sql {
  const bound = bindValue(dialect, attribute, value);
  // In a list or a range MySQL would compare times as text, in which 100:00:00 comes before 99:00:00.
  return attribute.type.kind === 'time' && !onPostgres(dialect) ? sql`CAST(${bound} AS TIME(6))` : bound;
}

function testSql(subject: Sql, test: Test, bind: (literal: Literal) => Sql): Sql {
  switch (test.kind) {
    case 'compare':
      return sql`${subject} ${sql.raw(test.operator)} ${bind(test.value)}`;
    case 'between':
      return sql`${subject} ${not(test.negated)}BETWEEN ${bind(test.low)} AND ${bind(test.high)}`;
    case 'in':
      return sql`${subject} ${not(test.negated)}IN (${sql.join(test.values.map(bind))})`;
  }
}

function holds(test: Test, at: number, position: (literal: Literal) => number): boolean {
  if (test.kind === 'between')
    return (position(test.low) <= at && at <= position(test.high)) !== test.negated;
  if (test.kind === 'in') return test.values.map(position).includes(at) !== test.negated;
  const other = position(test.value);
  const outcomes: Record<Comparison, boolean> = {
    '=': at === other,
    '!=': at !== other,
    '<': at < other,
    '<=': at <= other,
    '>': at > other,
    '>=': at >= other,
  };
  return outcomes[test.operator];
}

/**
 * The options whose position passes `wanted`, as a list: MySQL sorts an enum by position but compares it as
 * text. Position -1 is the empty string that a lax MySQL stores in place of a wrong value.
 */
export function enumRange(
  dialect: Dialect,
  attribute: Attribute,
  value: Sql,
  wanted: (at: number) => boolean,
): Sql {
  const options = attribute.type.kind === 'enum' ? attribute.type.options : [];
  const chosen = options.filter((_, at) => wanted(at));
  if (!onPostgres(dialect) && wanted(-1) && !options.includes('')) chosen.unshift('');
  // Still unknown for NULL, as any comparison is.
  return chosen.length === 0 ? sql`${value} <> ${value}` : sql`${value} IN (${sql.join(chosen)})`;
}

/** MySQL refuses to compare a column with a character that its character set lacks. */
function widened(dialect: Dialect, attribute: Attribute, value: Sql, texts: string[]): Sql {
  const { type } = attribute;
  if (type.kind !== 'string' || onPostgres(dialect) || type.charset === 'utf8mb4') return value;
  try {
    parseValue({ ...attribute, type: { ...type, length: null } }, texts.join(''));
    return value;
  } catch {
    return type.collation?.endsWith('_ci')
      ? sql`CONVERT(${value} USING UTF8MB4)`
      : asExactText(dialect, value);
  }
}

function matchSql(
  dialect: Dialect,
  attribute: Attribute,
  text: Sql,
  match: Condition & { kind: 'match' },
): Sql {
  const subject = widened(dialect, attribute, text, [match.text]);
  if (match.operator === 'like') return sql`${subject} ${not(match.negated)}LIKE ${match.text}`;

  const plain = match.text.replace(/[%_!]/g, '!$&');
  const pattern = { contains: `%${plain}%`, 'starts with': `${plain}%`, 'ends with': `%${plain}` }[
    match.operator
  ];
  const escape = sql.raw(plain.includes('!') || plain.includes('\\') ? " ESCAPE '!'" : '');
  if (onPostgres(dialect)) return sql`${subject} ${not(match.negated)}ILIKE ${pattern}${escape}`;
  // LOWER would keep an index from serving "starts with".
  return attribute.type.kind === 'string' && attribute.type.collation?.endsWith('_ci')
    ? sql`${subject} ${not(match.negated)}LIKE ${pattern}${escape}`
    : sql`LOWER(${subject}) ${not(match.negated)}LIKE LOWER(${pattern})${escape}`;
}

/** The kind of the written value decides how the stored one is read. */
function jsonPlaceSql(place: ReturnType<typeof jsonPlace>, test: Test): Sql {
  const literals = literalsOf(test);
  const kinds = [...new Set(literals.map(({ kind }) => kind))];
  if (test.kind === 'in' && kinds.length > 1) {
    const lists = kinds.map((kind) =>
      jsonPlaceSql(place, { ...test, values: literals.filter((one) => one.kind === kind), negated: false }),
    );
    return sql`${not(test.negated)}(CASE WHEN ${place.text} IS NOT NULL THEN ${or(lists)} IS TRUE END)`;
  }
  if (kinds[0] !== 'number')
    return testSql(kinds[0] === 'boolean' ? place.truth : place.text, test, ({ text }) => sql`${text}`);
  // A double cannot tell long integers apart, and a decimal cannot hold every double.
  const exactly = literals.some(({ text }) => /^-?\d{16,45}$/.test(text));
  return testSql(place.number(exactly), test, ({ text }) => {
    const digits = exactly && readDigits(text);
    return sql.raw(`(${digits ? printDigits(digits) : Number(text).toExponential()})`);
  });
}
