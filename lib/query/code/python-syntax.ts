import { findSchema } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { tableName } from '@/lib/db/sql';
import { dataJointName } from './plan';

const keywords = new Set(
  `and as assert async await break class continue def del elif else except finally for from global if import in
  is lambda nonlocal not or pass raise return try while with yield None True False`.split(/\s+/),
);

export function pythonString(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const inner = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\[^]|'/g, (found) => {
      if (found === '\\"') return '"';
      return found === quote ? `\\${quote}` : found;
    });
  return quote + inner + quote;
}

export function keywordArgument(name: string, value: string): string {
  return keywords.has(dataJointName(name))
    ? `**{'${name}': ${pythonString(value)}}`
    : `${name}=${pythonString(value)}`;
}

/** Reaches tables without the lab's code, through one virtual module for each schema. */
export class Modules {
  private readonly variables = new Map<string, string>();

  constructor(
    private readonly dialect: Dialect,
    private readonly catalog: Catalog,
  ) {}

  table(table: Table): string {
    // DataJoint makes no classes at all for a schema in which a part lacks its master.
    const hasOrphan = findSchema(this.catalog, table.schema)?.tables.some((id) => {
      const other = this.catalog.tables[id];
      return other?.tier === 'part' && other.master === null;
    });
    const hasClass = table.tier !== 'unknown' && !hasOrphan;
    if (!hasClass || !/^[A-Z]\w*(\.[A-Z]\w*)?$/.test(table.className))
      return `dj.FreeTable(dj.conn(), ${pythonString(this.dialect.render(tableName(table)))})`;
    return `${this.variable(table.schema)}.${table.className}`;
  }

  private variable(schema: string): string {
    const known = this.variables.get(schema);
    if (known) return known;
    let name = schema.replace(/\W/g, '_').replace(/^(?=\d)/, '_');
    const taken = ['dj', 'query', 'rows', ...keywords, ...this.variables.values()];
    while (taken.includes(name)) name += '_';
    this.variables.set(schema, name);
    return name;
  }

  get declarations(): string[] {
    return [...this.variables].map(
      ([schema, name]) => `${name} = dj.VirtualModule('${name}', ${pythonString(schema)})`,
    );
  }
}
