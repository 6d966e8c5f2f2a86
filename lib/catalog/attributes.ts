import type { SqlColumn } from '@/lib/db/introspection';
import { quotedString, unquote } from '@/lib/db/quoted';
import type { Attribute, AttributeType, BlobContent, BlobType, Generation } from './types';

// An enum's labels may hold colons, so its marker does not simply end at the next one.
const markerPattern = /^:(enum\s*\((?:'[^']*'|"[^"]*"|[^'")])*\)|[^:]+):([^]*)$/i;

/** DataJoint keeps a declared type that SQL lacks at the start of the comment, as `:uuid:the comment`. */
export function splitComment(comment: string): { marker: string | null; comment: string } {
  const [, marker, rest] = markerPattern.exec(comment) ?? [];
  return { marker: marker ?? null, comment: rest ?? comment };
}

/** Markers that both generations write, such as `uuid` and a custom `<name>`, tell nothing. */
export function generationOfMarker(marker: string): Generation | null {
  if (/^(attach|(blob|attach|filepath)@.*)$/.test(marker)) return 'legacy';
  return /^(uuid|<(?!blob>|attach>)[^@]*>|external.*)$/.test(marker) ? null : 'modern';
}

const integerBits = { tinyint: 8, smallint: 16, mediumint: 24, int: 32, bigint: 64 } as const;
const textBytes: Record<string, number> = { tinytext: 255, text: 65_535, mediumtext: 16_777_215 };

const contentOfCodec = new Map<string, BlobContent>([
  ['blob', 'serialized'],
  ['attach', 'attachment'],
  ['filepath', 'filepath'],
  ['hash', 'bytes'],
  ['bytes', 'bytes'],
  ['object', 'object'],
  ['npy', 'npy'],
]);

const isBlobColumn = (column: SqlColumn): boolean => /^((tiny|medium|long)?blob|bytea)$/.test(column.type);

function readBlobType(
  column: SqlColumn,
  marker: string | null,
  generation: Generation | null,
): BlobType | null {
  const [, bracket, codec = '', store] = /^(<)?([^@>]*)(?:@([^>]*))?>?$/.exec(marker ?? '') ?? [];
  const content = contentOfCodec.get(codec) ?? (bracket ? 'custom' : undefined);
  if (isBlobColumn(column)) {
    // An unmarked blob is raw in 2.x, but a schema that 2.x has touched may still hold legacy tables.
    const unmarked = generation === 'legacy' ? 'serialized' : column.type === 'bytea' ? 'bytes' : 'undecided';
    return { kind: 'blob', content: content ?? unmarked, storage: 'column', store: null };
  }
  if (content === undefined || store === undefined) return null;
  return { kind: 'blob', content, storage: column.type === 'binary(16)' ? 'hash' : 'json', store };
}

function readScalarType(column: SqlColumn, marker: string | null): AttributeType {
  const [, base = '', first, second] =
    /^(\w+)(?:\((\d+)(?:,(\d+))?\))?(?= unsigned| zerofill|\('|$)/.exec(column.type) ?? [];
  const size = first === undefined ? null : Number(first);
  const scale = second === undefined ? null : Number(second);
  const unsigned = column.type.includes(' unsigned');
  const { charset, collation } = column;

  if (base === 'boolean' || (marker === 'bool' && base === 'tinyint')) return { kind: 'boolean' };
  if (base === 'uuid' || (marker === 'uuid' && column.type === 'binary(16)')) return { kind: 'uuid' };
  // MariaDB stores JSON as longtext.
  if (base === 'json' || (marker === 'json' && base === 'longtext')) return { kind: 'json' };
  switch (base) {
    case 'tinyint':
    case 'smallint':
    case 'mediumint':
    case 'int':
    case 'bigint':
      return { kind: 'integer', bits: integerBits[base], unsigned };
    case 'float':
    case 'double':
      return { kind: 'float', bits: base === 'float' ? 32 : 64, unsigned, precision: size, scale };
    case 'decimal':
      return { kind: 'decimal', precision: size ?? 10, scale: scale ?? 0, unsigned };
    case 'char':
    case 'varchar':
      return { kind: 'string', form: base, length: size, charset, collation };
    case 'tinytext':
    case 'text':
    case 'mediumtext':
    case 'longtext':
      // Only MySQL's columns have a character set, and only its text is bounded.
      return {
        kind: 'string',
        form: 'text',
        length: charset ? (textBytes[base] ?? null) : null,
        charset,
        collation,
      };
    case 'enum':
      return { kind: 'enum', options: (column.type.match(new RegExp(quotedString, 'g')) ?? []).map(unquote) };
    case 'date':
    case 'year':
      return { kind: base };
    case 'time':
      return { kind: 'time', precision: size ?? 0 };
    case 'datetime':
    case 'timestamp':
      return { kind: 'datetime', precision: size ?? 0 };
    case 'binary':
    case 'varbinary':
      return { kind: 'binary', length: size ?? 1 };
    default:
      return { kind: 'other' };
  }
}

export function readAttribute(column: SqlColumn, inKey: boolean, generation: Generation | null): Attribute {
  const { marker, comment } = splitComment(column.comment);
  return {
    name: column.name,
    declaredType: marker ?? column.type,
    sqlType: column.serverType,
    type: (inKey ? null : readBlobType(column, marker, generation)) ?? readScalarType(column, marker),
    inKey,
    nullable: column.nullable,
    default: column.default,
    autoIncrement: column.autoIncrement,
    generated: column.generated,
    comment,
  };
}
