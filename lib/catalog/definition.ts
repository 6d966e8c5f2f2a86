import { findAttribute, findSchema, parentKeys } from './lookup';
import type { Attribute, Catalog, ForeignKey, Index, Table, TableId } from './types';

/** A stretch of a definition, with enough meaning to colour it and link it. */
export interface DefinitionToken {
  text: string;
  role: 'plain' | 'keyword' | 'attribute' | 'type' | 'comment' | 'parent';
  table?: TableId;
}

export type DefinitionLine = DefinitionToken[];

const nameWidth = 20;
const typeWidth = 28;

/** The table's definition as DataJoint's `describe()` lays it out. */
export function describeTable(catalog: Catalog, table: Table): string {
  return definitionLines(catalog, table)
    .map((line) => `${line.map((token) => token.text).join('')}\n`)
    .join('');
}

/**
 * Departs from `describe()` only where its text would declare another table: an attribute that a foreign key
 * reuses but would not have made keeps its own line, and defaults are quoted so that they parse.
 */
export function definitionLines(catalog: Catalog, table: Table): DefinitionLine[] {
  const lines: DefinitionLine[] = table.comment ? [[comment(table.comment)]] : [];
  const declared = new Set<string>();
  const waiting = new Set(parentKeys(catalog, table.id));
  const indexes = new Set(table.indexes.filter((index) => index.attributes.length > 0));
  const undeclared = (key: ForeignKey) => key.attributes.filter(({ child }) => !declared.has(child));

  const writeKey = (key: ForeignKey, nullable: boolean): void => {
    const names = key.attributes.map(({ child }) => child);
    const candidates = [...indexes].filter((index) => index.attributes.join() === names.join());
    const index = candidates.find(({ unique }) => unique) ?? candidates[0];
    if (index) indexes.delete(index);
    waiting.delete(key);
    for (const name of names) declared.add(name);
    lines.push(keyLine(catalog, table, key, { nullable, unique: index?.unique ?? false }));
  };

  let inKey = true;
  table.attributes.forEach((attribute, position) => {
    if (declared.has(attribute.name)) return;
    if (inKey && !attribute.inKey) {
      lines.push([{ text: '---', role: 'keyword' }]);
      inKey = false;
    }
    const source = [...waiting]
      .filter((key) => wouldDeclare(catalog, key, undeclared(key), table.attributes.slice(position)))
      .sort((a, b) => undeclared(a).length - undeclared(b).length)[0];
    if (source) writeKey(source, attribute.nullable);
    else {
      lines.push(attributeLine(attribute));
      declared.add(attribute.name);
    }
    for (const key of waiting) if (undeclared(key).length === 0) writeKey(key, key.nullable && !inKey);
  });
  return [...lines, ...[...indexes].map(indexLine)];
}

/** Whether writing the foreign key at this point makes exactly the attributes that come next. */
function wouldDeclare(
  catalog: Catalog,
  key: ForeignKey,
  pairs: ForeignKey['attributes'],
  upcoming: Attribute[],
): boolean {
  const parent = catalog.tables[key.parent];
  const [first] = upcoming;
  return (
    pairs.length > 0 &&
    pairs.every((pair, offset) => {
      const own = upcoming[offset];
      if (!own || own.name !== pair.child || own.default || own.autoIncrement) return false;
      if (own.inKey !== first?.inKey || own.nullable !== first.nullable) return false;
      const inherited = parent && findAttribute(parent, pair.parent);
      // On PostgreSQL an inherited attribute gets no comment.
      return (
        !inherited || (own.sqlType === inherited.sqlType && ['', inherited.comment].includes(own.comment))
      );
    })
  );
}

function keyLine(
  catalog: Catalog,
  table: Table,
  key: ForeignKey,
  has: { nullable: boolean; unique: boolean },
): DefinitionLine {
  const legacy = findSchema(catalog, table.schema)?.generation === 'legacy';
  const order = legacy ? (['unique', 'nullable'] as const) : (['nullable', 'unique'] as const);
  const options = order.filter((option) => has[option]);
  const renames = key.attributes
    .filter(({ child, parent }) => child !== parent)
    .map(({ child, parent }) => `${child}="${parent}"`);
  const parent = catalog.tables[key.parent];
  return [
    { text: options.length > 0 ? `-> [${options.join(', ')}] ` : '-> ', role: 'keyword' },
    parent
      ? { text: pythonName(parent, table.schema), role: 'parent', table: parent.id }
      : { text: key.parent, role: 'plain' },
    ...(renames.length > 0 ? [{ text: `.proj(${renames.join(',')})`, role: 'plain' as const }] : []),
  ];
}

/** The database does not know the names of Python modules, so the schema's name stands in. */
function pythonName(parent: Table, fromSchema: string): string {
  if (parent.tier === 'unknown') return `\`${parent.schema}\`.\`${parent.name}\``;
  if (parent.schema === fromSchema) return parent.className;
  return `${parent.schema.replace(/[^\p{L}\d_]|^(?=\d)/gu, '_')}.${parent.className}`;
}

function attributeLine(attribute: Attribute): DefinitionLine {
  const value = defaultText(attribute);
  const assignment = value === null ? '' : `=${value}`;
  const type = typeText(attribute) + (attribute.autoIncrement ? ' auto_increment' : '');
  const start: DefinitionLine = [
    { text: attribute.name, role: 'attribute' },
    { text: `${assignment.padEnd(nameWidth - attribute.name.length)} : `, role: 'plain' },
    { text: type, role: 'type' },
  ];
  if (!attribute.comment) return start;
  return [
    ...start,
    { text: ' '.padEnd(typeWidth + 1 - type.length), role: 'plain' },
    comment(attribute.comment),
  ];
}

/** The catalog gives a type without a marker in MySQL's spelling, which means something else to PostgreSQL. */
const postgresSpellings: Record<string, string> = {
  'double as double precision': 'float',
  'float as real': 'real',
  'datetime(6) as timestamp without time zone': 'timestamp',
};

function typeText({ declaredType, sqlType, type }: Attribute): string {
  // MariaDB turns `json` into binary-collated `longtext`, and legacy DataJoint leaves no marker to say so.

  const wasJson = declaredType === 'longtext' && type.kind === 'string' && type.collation === 'utf8mb4_bin';
  return wasJson ? 'json' : (postgresSpellings[`${declaredType} as ${sqlType}`] ?? declaredType);
}

function defaultText({ nullable, default: fallback, type }: Attribute): string | null {
  if (nullable) return 'null';
  if (!fallback) return null;
  if (fallback.kind === 'now') {
    return type.kind === 'datetime' && type.precision > 0
      ? `CURRENT_TIMESTAMP(${type.precision})`
      : 'CURRENT_TIMESTAMP';
  }
  if (fallback.kind === 'expression' || ['integer', 'float', 'decimal', 'boolean'].includes(type.kind)) {
    return fallback.text;
  }
  // DataJoint pastes the default into SQL, where MySQL, whose strings have a character set, reads escapes.
  const text =
    type.kind === 'string' && type.charset ? fallback.text.replaceAll('\\', '\\\\') : fallback.text;
  return text.includes('"') ? `'${text.replaceAll("'", "''")}'` : `"${text}"`;
}

function indexLine(index: Index): DefinitionLine {
  return [
    { text: index.unique ? 'UNIQUE INDEX' : 'INDEX', role: 'keyword' },
    { text: ` (${index.attributes.join(', ')})`, role: 'plain' },
  ];
}

function comment(text: string): DefinitionToken {
  return { text: `# ${text.replace(/\s*\n\s*/g, ' ')}`, role: 'comment' };
}
