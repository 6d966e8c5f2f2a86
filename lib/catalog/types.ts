/** `schema.sql_name`; see `tableId`. */
export type TableId = string;

/** `unknown` is a table or view whose name DataJoint would not have given. */
export type Tier = 'manual' | 'lookup' | 'imported' | 'computed' | 'part' | 'unknown';

/** `legacy` is DataJoint 0.12 to 0.14 and MATLAB; `modern` is 2.x. */
export type Generation = 'legacy' | 'modern';

/** What a column of bytes, or of references to them, holds. */
export type BlobContent =
  /** In DataJoint's blob format. */
  | 'serialized'
  | 'bytes'
  /** An unmarked blob column in a schema of either generation: the first bytes decide. */
  | 'undecided'
  | 'attachment'
  | 'filepath'
  | 'object'
  | 'npy'
  /** Written by a custom codec or adapter, whose meaning is in Python. */
  | 'custom';

export interface BlobType {
  kind: 'blob';
  content: BlobContent;
  /** In the column; in a store under a 16-byte hash (legacy); or in a store, described by JSON (2.x). */
  storage: 'column' | 'hash' | 'json';
  /** The store's name; empty for the default store; null when the value is in the column. */
  store: string | null;
  /** The table's rows are so big that a list of them should leave this column alone. */
  bulky?: boolean;
}

export type AttributeType =
  | { kind: 'integer'; bits: 8 | 16 | 24 | 32 | 64; unsigned: boolean }
  | { kind: 'float'; bits: 32 | 64; unsigned: boolean; precision: number | null; scale: number | null }
  | { kind: 'decimal'; precision: number; scale: number; unsigned: boolean }
  | { kind: 'boolean' }
  | {
      kind: 'string';
      /** In characters for char and varchar, in bytes for the text types, null if unbounded. */
      length: number | null;
      form: 'char' | 'varchar' | 'text';
      charset: string | null;
      collation: string | null;
    }
  /** `options` are in the order in which the server sorts them. */
  | { kind: 'enum'; options: string[] }
  | { kind: 'date' }
  | { kind: 'time'; precision: number }
  | { kind: 'datetime'; precision: number }
  | { kind: 'year' }
  | { kind: 'uuid' }
  | { kind: 'json' }
  /** Short `binary` and `varbinary`, shown in hex. */
  | { kind: 'binary'; length: number }
  | BlobType
  /** Any other SQL type, shown as the server's text. */
  | { kind: 'other' };

export type AttributeDefault =
  { kind: 'now' } | { kind: 'value'; text: string } | { kind: 'expression'; text: string };

export interface Attribute {
  name: string;
  /** As in a DataJoint definition: `int unsigned`, `uuid`, `<blob@raw>`, `float32`. */
  declaredType: string;
  sqlType: string;
  type: AttributeType;
  inKey: boolean;
  nullable: boolean;
  /** Null when there is none, or when it is NULL. */
  default: AttributeDefault | null;
  autoIncrement: boolean;
  /** Computed by the server, so never written. */
  generated: boolean;
  comment: string;
}

export interface Index {
  name: string;
  attributes: string[];
  unique: boolean;
}

export interface Privileges {
  select: boolean;
  insert: boolean;
  update: boolean;
  delete: boolean;
}

export interface Table {
  id: TableId;
  schema: string;
  /** The SQL name. */
  name: string;
  /** `Session.Trial`; the SQL name for tier `unknown`. */
  className: string;
  tier: Tier;
  comment: string;
  /** Null for a part whose master is missing or hidden from the account. */
  master: TableId | null;
  parts: TableId[];
  /** Visible attributes, in the table's order. */
  attributes: Attribute[];
  /** Columns whose names begin with `_`. They are never shown, but an exact copy of a row needs them. */
  hiddenAttributes: Attribute[];
  /** Visible attributes only: empty for a singleton table, a view, or a table without a key. */
  primaryKey: string[];
  /** Secondary indexes. */
  indexes: Index[];
  isView: boolean;
  /** False for views and engines such as MyISAM, where a failed write cannot be rolled back. */
  transactional: boolean;
  rowEstimate: number | null;
  bytes: number | null;
  can: Privileges;
}

export interface ForeignKey {
  /** The constraint's name, unique within its child table. */
  name: string;
  child: TableId;
  /** May be missing from the catalog, when the account cannot see that table. */
  parent: TableId;
  attributes: { child: string; parent: string }[];
  /** All of its attributes are in the child's primary key. */
  primary: boolean;
  /** Its attributes are not the child's whole primary key, so a parent may have many children. */
  multi: boolean;
  renamed: boolean;
  nullable: boolean;
  unique: boolean;
}

export interface Schema {
  name: string;
  /** From hidden tables and type markers; null when they do not tell, or show both. */
  generation: Generation | null;
  tables: TableId[];
  /** `~jobs`, `~~name`, `~external_store` and the like, by SQL name. They are in no other list. */
  hiddenTables: Record<string, Table>;
}

/** Everything one account can see, as plain data. Never mutated: the same object means the same structure. */
export interface Catalog {
  /** Changes when the structure or the privileges do; not with row estimates. */
  version: string;
  schemas: Schema[];
  tables: Record<TableId, Table>;
  foreignKeys: ForeignKey[];
}
