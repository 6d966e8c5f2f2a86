import { findSchema, findTable, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Schema, Table, TableId } from '@/lib/catalog/types';
import { didYouMean } from '@/lib/suggest';
import { expressionError, type Name } from './parse';

/** The word for every table that the account can see. */
export const everything = 'all';

export function wordText(word: string): string {
  const plain = /^[\p{L}\d_#$]+$/u.test(word) && !/^\d+$/.test(word) && word !== everything;
  return plain ? word : `\`${word.replaceAll('`', '``')}\``;
}

/** How a table is written in an expression. */
export function tableText(table: Pick<Table, 'schema' | 'className'>): string {
  const words = table.className.split('.');
  return [table.schema, ...(words.includes('') ? [table.className] : words)].map(wordText).join('.');
}

/** A lab's code says `ephys` for the schema `lab_ephys`, so the end of a name is enough. */
function schemasCalled(catalog: Catalog, word: string): Schema[] {
  const exact = findSchema(catalog, word);
  return exact ? [exact] : catalog.schemas.filter((schema) => schema.name.endsWith(`_${word}`));
}

/** The tables of a schema, or one table: `schema.Class`, or `Class` where only one schema has it. */
export function resolveName(catalog: Catalog, name: Name): TableId[] {
  const [first = '', ...others] = name.words;
  const rest = others.join('.');
  const written = name.words.join('.');
  if (written === everything && !name.quoted) return Object.keys(catalog.tables);

  const only = <T>(found: T[], textOf: (one: T) => string): T | undefined => {
    if (found.length < 2) return found[0];
    const choices = found.slice(0, 5).map(textOf).join(' or ') + (found.length > 5 ? ' or others' : '');
    throw expressionError(`${written} could be ${choices}. Write the one you mean.`, name);
  };
  const tablesIn = (schemas: Schema[], table: string): Table[] =>
    schemas.flatMap((schema) => findTable(catalog, schema.name, table) ?? []);

  const schemas = schemasCalled(catalog, first);
  const qualified = only(tablesIn(schemas, rest), tableText);
  if (qualified) return [qualified.id];
  // `lab.schema` is how Python names the schema object of a module.
  const schema = rest === '' || rest === 'schema' ? only(schemas, (one) => wordText(one.name)) : undefined;
  if (schema) return schema.tables;
  const bare = only(tablesIn(catalog.schemas, written), tableText);
  if (bare) return [bare.id];

  const tables = Object.values(catalog.tables);
  const known =
    rest === ''
      ? [...catalog.schemas.map((one) => one.name), ...tables.map((table) => table.className)]
      : tables.map(qualifiedName);
  throw expressionError(
    `There is no schema or table ${written}, or this account may not see it.${didYouMean(written, known)}`,
    name,
  );
}
