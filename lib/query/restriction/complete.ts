import { findAttribute, qualifiedName } from '@/lib/catalog/lookup';
import type { Attribute, Catalog, Table } from '@/lib/catalog/types';
import { isAppError } from '@/lib/errors';
import { relatedTables, routeChoices } from '../routes/choose';
import { resolveTable } from '../routes/resolve-table';
import { printDottedName, printName, printString } from '../text/names';
import { tokenize, type Token } from '../text/tokens';
import { isSearchable } from './check';
import { printVia } from './print';
import { comparisons, textMatches, type Span } from './tree';

export interface CompletionOption {
  label: string;
  /** Replaces the text from `start` to `end`. */
  insert: string;
  kind: 'attribute' | 'table' | 'route' | 'operator' | 'keyword' | 'value';
  detail: string;
}

export interface Completion extends Span {
  options: CompletionOption[];
  /** Stored values fit here: ask GET T/suggestions, and insert one with `printLiteral(literalOf(...))`. */
  valuesOf?: { table: Table; attribute: Attribute; path: string; search: string };
}

/** What the text so far calls for next. Unlike the parser, this carries on past mistakes. */
interface Place {
  wants: 'condition' | 'operator' | 'value' | 'null' | 'table' | 'afterTable' | 'route' | 'connective';
  /** Undefined within a table that does not exist. */
  table?: Table;
  attribute?: Attribute;
  path?: string;
  /** The table after `has`, as far as it is written. */
  related?: string;
  /** The `and` of a `between` is still to come. */
  between?: boolean;
  inList?: boolean;
}

const mostOptions = 60;

const isName = (token: Token | undefined): boolean => token?.kind === 'word' || token?.kind === 'name';
const wordOf = ({ kind, text }: Token): string =>
  kind === 'word' || kind === 'symbol' ? text.toLowerCase() : '';

function relatedTable(catalog: Catalog, { table, related }: Place): Table | undefined {
  try {
    return table && related ? resolveTable(catalog, table, related) : undefined;
  } catch (error) {
    if (isAppError(error)) return undefined;
    throw error;
  }
}

function placeAfter(catalog: Catalog, start: Table, text: string, tokens: Token[]): Place {
  const outer: Place[] = [];
  let place: Place = { wants: 'condition', table: start };
  for (const token of tokens) {
    const word = wordOf(token);
    const { table, wants } = place;
    if (word === '(') {
      const opensList = wants === 'value' || wants === 'route';
      outer.push({ table, wants: wants === 'afterTable' ? wants : 'connective', related: place.related });
      if (opensList) place = { ...place, inList: true };
      else
        place = { wants: 'condition', table: wants === 'afterTable' ? relatedTable(catalog, place) : table };
    } else if (word === ')') place = outer.pop() ?? place;
    else if (word === 'and' && place.between) place = { ...place, wants: 'value', between: false };
    else if (word === 'and' || word === 'or') place = { wants: 'condition', table };
    else place = { ...place, ...advance(place, token, text.slice(token.start, token.end)) };
  }
  return place;
}

function advance(place: Place, token: Token, written: string): Partial<Place> {
  const word = wordOf(token);
  switch (place.wants) {
    case 'condition':
      if (word === 'not') return {};
      if (word === 'has') return { wants: 'table', related: '' };
      if (word === 'true' || word === 'false') return { wants: 'connective' };
      return {
        wants: 'operator',
        attribute: place.table && findAttribute(place.table, token.text),
        path: '',
      };
    case 'operator': {
      const { path = '' } = place;
      if (/[.[]$/.test(path) || ['.', '[', ']'].includes(word)) return { path: path + written };
      if (['not', 'starts', 'ends'].includes(word)) return {};
      return { wants: word === 'is' ? 'null' : 'value', between: word === 'between' };
    }
    case 'null':
      return word === 'not' ? {} : { wants: 'connective' };
    case 'value':
      return word === '-' ? {} : { wants: 'connective' };
    case 'table':
      return { wants: 'afterTable', related: `${place.related}${token.text}` };
    case 'afterTable':
      if (word === '.') return { wants: 'table', related: `${place.related}.` };
      return { wants: word === 'via' ? 'route' : 'connective' };
    case 'route':
      return place.inList ? {} : { wants: 'connective' };
    case 'connective':
      return word === ',' && place.inList ? { wants: 'value' } : {};
  }
}

const words = (kind: CompletionOption['kind'], labels: readonly string[]): CompletionOption[] =>
  labels.map((label) => ({ label, insert: label === 'in' ? 'in (' : `${label} `, kind, detail: '' }));

function operatorsOf({ attribute, path }: Place): string[] {
  if (!attribute) return [];
  const { kind } = attribute.type;
  const nulls = attribute.nullable || path ? ['is null', 'is not null'] : [];
  if (kind === 'blob') return ['is null', 'is not null'];
  if (kind === 'boolean') return ['=', '!=', ...nulls];
  const matches = isSearchable(attribute) ? textMatches : [];
  if (kind === 'json' && !path) return [...matches, '=', '!=', ...nulls];
  const ranges = [...comparisons.slice(2), 'between'];
  const isText = kind === 'string' || kind === 'enum' || kind === 'uuid';
  return [
    '=',
    '!=',
    'in',
    ...(isText ? [...matches, ...nulls, ...ranges] : [...ranges, ...nulls, ...matches]),
  ];
}

function fixedValues({ type }: Attribute): CompletionOption[] {
  if (type.kind === 'boolean') return words('value', ['true', 'false']);
  if (type.kind !== 'enum') return [];
  return type.options.map((label) => ({
    label,
    insert: `${printString(label)} `,
    kind: 'value',
    detail: '',
  }));
}

function optionsAt(catalog: Catalog, place: Place): CompletionOption[] {
  const { table } = place;
  if (!table) return [];
  const related = relatedTable(catalog, place);
  const routes = related ? routeChoices(catalog, table, related).choices : [];
  switch (place.wants) {
    case 'condition':
      return [
        ...table.attributes.map(({ name, declaredType, type }): CompletionOption => {
          const insert = printName(name) + (type.kind === 'json' ? '' : ' ');
          return { label: name, insert, kind: 'attribute', detail: declaredType };
        }),
        ...words('keyword', ['has', 'not']),
      ];
    case 'operator':
      return place.path?.endsWith('.') ? [] : words('operator', operatorsOf(place));
    case 'null':
      return words('keyword', ['null', 'not null']);
    case 'value':
      return place.attribute ? fixedValues(place.attribute) : [];
    case 'table':
      return relatedTables(catalog, table).map(({ table: other, relation }) => {
        const label = qualifiedName(other);
        const detail = relation === 'shared' ? 'shares a parent' : relation;
        return { label, insert: printDottedName(label), kind: 'table', detail };
      });
    case 'route':
      return [...routes, { via: 'any' as const, description: 'Any of these' }].map(({ via, description }) => {
        const label = printVia(via).slice('via '.length);
        return { label, insert: `${label} `, kind: 'route', detail: description };
      });
    case 'afterTable':
      return words('keyword', routes.length > 1 ? ['via', 'and', 'or'] : ['and', 'or']);
    case 'connective':
      return place.inList ? [] : words('keyword', place.between ? ['and'] : ['and', 'or']);
  }
}

/** The token that the cursor is in or just after, unless it is complete in itself. */
function isBeingTyped(token: Token, cursor: number): boolean {
  if (token.kind === 'symbol' || token.start >= cursor) return false;
  return token.kind === 'string' ? cursor < token.end : cursor <= token.end;
}

export function completeRestriction(
  catalog: Catalog,
  table: Table,
  text: string,
  cursor: number,
): Completion {
  const tokens = tokenize(text);
  const current = tokens.find((token) => isBeingTyped(token, cursor));
  let start = current?.start ?? cursor;
  const before = tokens.filter((token) => token.end <= start);
  const place = placeAfter(catalog, table, text, before);
  // A table's name is completed as a whole, with its schema.
  while (place.wants === 'table' && before.at(-1)?.text === '.' && isName(before.at(-2)))
    start = before.splice(-2)[0]?.start ?? start;

  const typed = text.slice(start, cursor).replace(/^['"]|`/g, '');
  const search = typed.toLowerCase();
  const options = optionsAt(catalog, place).filter(({ label }) => label.toLowerCase().includes(search));
  const begins = ({ label }: CompletionOption): number => Number(label.toLowerCase().startsWith(search));
  const end = !current || current.kind === 'unclosed' ? cursor : current.end;
  const completion = {
    start,
    end,
    options: options.sort((a, b) => begins(b) - begins(a)).slice(0, mostOptions),
  };

  const { attribute, path = '' } = place;
  if (place.wants !== 'value' || !place.table || !attribute || fixedValues(attribute).length > 0)
    return completion;
  if (attribute.type.kind === 'blob') return completion;
  return { ...completion, valuesOf: { table: place.table, attribute, path, search: typed } };
}
