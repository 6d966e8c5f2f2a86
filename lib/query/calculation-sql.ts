import { getAttribute } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { sql, type Sql } from '@/lib/db/sql';
import { asDecimal, asDouble, daysBetween, doubleLiteral, onPostgres, secondsBetween } from './dialect-sql';
import type { Expression } from './expression';
import type { Scope } from './restriction/scope';
import type { AggregateFunction } from './types';

/** `source` is null to count rows. */
export function measureSql(
  dialect: Dialect,
  measure: AggregateFunction,
  source: { attribute: Attribute; value: Sql } | null,
): Sql {
  if (!source) return sql`COUNT(*)`;
  const { attribute, value } = source;
  const { kind } = attribute.type;
  // PostgreSQL would add 32-bit floats in 32 bits, and MySQL would keep four places of a mean.
  if (measure === 'mean') return sql`AVG(${asDouble(dialect, value, attribute)})`;
  if (measure !== 'sum') return sql`${sql.raw(measure.toUpperCase())}(${value})`;
  if (kind === 'float') return sql`SUM(${asDouble(dialect, value)})`;
  return sql`SUM(${kind === 'boolean' ? asDecimal(dialect, value, 0, attribute) : value})`;
}

/** In decimals where the result is one, and otherwise in doubles. What has no result, such as `1 / 0`, is NULL. */
export function calculationSql(
  scope: Pick<Scope, 'dialect' | 'column'>,
  table: Table,
  expression: Expression,
  result: Attribute,
): Sql {
  const { dialect } = scope;
  const exactly = result.type.kind === 'decimal';

  const number = (node: Expression | undefined): Sql => {
    switch (node?.kind) {
      case undefined:
        return sql`0`;
      case 'number':
        return exactly ? sql.raw(node.text) : doubleLiteral(dialect, node.text);
      case 'attribute': {
        const attribute = getAttribute(table, node.name);
        const scale = attribute.type.kind === 'decimal' ? attribute.type.scale : 0;
        const value = scope.column(node.name);
        return exactly ? asDecimal(dialect, value, scale, attribute) : asDouble(dialect, value, attribute);
      }
      case 'operation': {
        const [left, right] = node.operands.map(number);
        return node.operator === '/'
          ? sql`(${left} / NULLIF(${right}, 0))`
          : sql`(${left} ${sql.raw(node.operator)} ${right})`;
      }
      case 'call':
        return node.name === 'abs' ? sql`ABS(${number(node.operands[0])})` : asDouble(dialect, call(node));
    }
  };
  const plain = (node: Expression | undefined): Sql =>
    node?.kind === 'attribute' ? scope.column(node.name) : number(node);

  const call = ({ name, operands: [first, second] }: Expression & { kind: 'call' }): Sql => {
    switch (name) {
      case 'round':
        // Doubles round halves to even on some servers and away from zero on others.
        return sql`ROUND(${asDecimal(dialect, number(first), 20)}, ${second?.kind === 'number' ? Number(second.text) : 0})`;
      case 'sqrt':
      case 'ln': {
        // MySQL gives NULL outside the domain, where PostgreSQL fails. The operand is written only once, so
        // that nested calls do not double the statement.
        const floor = sql.raw(name === 'ln' ? '0' : "CAST('-5E-324' AS FLOAT8)");
        const inDomain = onPostgres(dialect)
          ? sql`NULLIF(GREATEST(${number(first)}, ${floor}), ${floor})`
          : number(first);
        return sql`${sql.raw(name.toUpperCase())}(${inDomain})`;
      }
      case 'year':
      case 'month':
        return sql`EXTRACT(${sql.raw(name.toUpperCase())} FROM ${plain(first)})`;
      case 'days':
        return daysBetween(dialect, plain(first), plain(second));
      case 'seconds':
        return secondsBetween(dialect, plain(first), plain(second));
      case 'length':
        return sql`CHAR_LENGTH(${plain(first)})`;
      default:
        return sql`${sql.raw(name.toUpperCase())}(${number(first)})`;
    }
  };
  return plain(expression);
}
