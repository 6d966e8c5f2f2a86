import { createQueryId, MysqlQueryCompiler, PostgresQueryCompiler } from 'kysely';
import { AppError } from '@/lib/errors';
import type { Sql } from './sql';

export interface Dialect {
  name: 'mysql' | 'postgres';
  product: 'mariadb' | 'mysql' | 'postgres';
  version: string;
  /** Runnable SQL, with every value escaped in place. */
  render(statement: Sql): string;
  /** One value, escaped. */
  literal(value: unknown): string;
}

/*
 * Values are written as literals, not sent as parameters: MySQL compares a 64-bit integer with a text
 * parameter as a double, and both protocols stop at 65,535 parameters. Each driver sets the session's
 * character set and string syntax, on which this escaping depends.
 */
function literal(value: unknown, text: (value: string) => string, bytes: (hex: string) => string): string {
  if (value === null) return 'NULL';
  if (typeof value === 'string') return text(value);
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value))) {
    // After a minus sign, a bare negative number would begin a comment.
    return value < 0 ? `(${value})` : String(value);
  }
  if (value instanceof Uint8Array) {
    return bytes(Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex'));
  }
  throw new TypeError(`Cannot write ${typeof value === 'number' ? value : typeof value} as SQL`);
}

const mysqlText = (text: string): string =>
  `'${text.replace(/['\\\0]/g, (character) => ({ "'": "''", '\\': '\\\\' })[character] ?? '\\0')}'`;

function postgresText(text: string): string {
  if (text.includes('\0')) throw new AppError('bad_value', 'PostgreSQL text cannot hold a NUL character.');
  return `'${text.replaceAll("'", "''")}'`;
}

const mysqlLiteral = (value: unknown): string => literal(value, mysqlText, (hex) => `X'${hex}'`);
const postgresLiteral = (value: unknown): string =>
  literal(value, postgresText, (hex) => `'\\x${hex}'::bytea`);

class MysqlRenderer extends MysqlQueryCompiler {
  protected override appendValue(value: unknown): void {
    this.append(mysqlLiteral(value));
  }
}

class PostgresRenderer extends PostgresQueryCompiler {
  protected override appendValue(value: unknown): void {
    this.append(postgresLiteral(value));
  }
}

export function createDialect(product: Dialect['product'], version: string): Dialect {
  const name = product === 'postgres' ? 'postgres' : 'mysql';
  const Renderer = name === 'postgres' ? PostgresRenderer : MysqlRenderer;
  return {
    name,
    product,
    version,
    literal: name === 'postgres' ? postgresLiteral : mysqlLiteral,
    render: (statement) => new Renderer().compileQuery(statement.toOperationNode(), createQueryId()).sql,
  };
}
