import { introspectMysql } from './mysql/introspect';
import { introspectPostgres } from './postgres/introspect';
import type { Db } from './types';

/** The server's own account of its tables, in one shape for all servers and before DataJoint's meaning is read. */
export interface Introspection {
  schemas: string[];
  tables: SqlTable[];
}

export interface SqlTable {
  schema: string;
  name: string;
  comment: string;
  isView: boolean;
  transactional: boolean;
  rowEstimate: number | null;
  bytes: number | null;
  can: { select: boolean; insert: boolean; update: boolean; delete: boolean };
  columns: SqlColumn[];
  primaryKey: string[];
  indexes: { name: string; columns: string[]; unique: boolean }[];
  foreignKeys: SqlForeignKey[];
}

export interface SqlColumn {
  name: string;
  /** In MySQL's spelling where it has one, without display width: `int unsigned`, `datetime(3)`, `enum('a','b')`. */
  type: string;
  /** In the server's own spelling. */
  serverType: string;
  nullable: boolean;
  default: { kind: 'now' } | { kind: 'value'; text: string } | { kind: 'expression'; text: string } | null;
  autoIncrement: boolean;
  generated: boolean;
  comment: string;
  charset: string | null;
  collation: string | null;
}

export interface SqlForeignKey {
  name: string;
  parentSchema: string;
  parentName: string;
  columns: { child: string; parent: string }[];
}

/** Takes the same few queries, however many tables there are. */
export function introspect(db: Db): Promise<Introspection> {
  return db.dialect.name === 'postgres' ? introspectPostgres(db) : introspectMysql(db);
}
