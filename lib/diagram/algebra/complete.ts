import type { Catalog, Table } from '@/lib/catalog/types';
import { searchCatalog } from '@/lib/search/search';
import { functionUsage } from './evaluate';
import { tableText, wordText } from './names';
import type { Span } from './parse';

export interface Suggestion {
  text: string;
  detail: string;
  table?: Table;
}

const mostSuggestions = 8;

/** Schemas, tables and functions to put in place of the name that is being typed at the cursor. */
export function completeExpression(
  catalog: Catalog,
  text: string,
  cursor: number,
): Span & { suggestions: Suggestion[] } {
  const start =
    text
      .slice(0, cursor)
      .split('')
      .findLastIndex((letter) => !/[\p{L}\d_#$.]/u.test(letter)) + 1;
  const end = cursor + (/^[\p{L}\d_#$.]*/u.exec(text.slice(cursor))?.[0].length ?? 0);
  const typed = text.slice(start, cursor);
  const inBackticks = text.slice(0, start).split('`').length % 2 === 0;
  if (!/\p{L}/u.test(typed) || inBackticks || typed.startsWith('.')) return { start, end, suggestions: [] };

  const functions = Object.entries(functionUsage)
    .filter(([name]) => typed.length > 1 && name.startsWith(typed))
    .map(([name, usage]) => ({ text: `${name}(`, detail: usage }));
  const ofTable = (table: Table): Suggestion => ({ text: tableText(table), detail: table.comment, table });
  const inSchema = catalog.schemas.find(({ name }) => typed === `${name}.`)?.tables;
  const names = inSchema
    ? inSchema.flatMap((id) => catalog.tables[id] ?? []).map(ofTable)
    : searchCatalog(catalog, typed).flatMap((hit) => {
        if (hit.kind === 'schema') return { text: wordText(hit.schema.name), detail: 'schema' };
        return hit.kind === 'table' ? ofTable(hit.table) : [];
      });
  return { start, end, suggestions: [...functions, ...names].slice(0, mostSuggestions) };
}
