import { AppError } from '@/lib/errors';
import { readExpression } from './expression';
import { readPath, readRelated } from './restriction/parse';
import { printRelated, printRestriction } from './restriction/print';
import { printName } from './text/names';
import { Reader } from './text/reader';
import {
  aggregateFunctions,
  periods,
  type AddedColumn,
  type ChosenColumn,
  type Grouping,
  type Measure,
  type SortTerm,
} from './types';

function parseList<Item>(
  text: string | null | undefined,
  subject: string,
  read: (reader: Reader) => Item,
): Item[] {
  const reader = new Reader(text ?? '', subject);
  if (reader.peek().kind === 'end') return [];
  const items = reader.list(() => read(reader));
  reader.expectEnd(`"," or the end of the ${subject}`);
  return items;
}

/** Where nothing but a name can stand, one with spaces needs no backticks. */
function readLooseName(reader: Reader): string {
  const first = reader.peek();
  if (first.kind !== 'word' && first.kind !== 'number') return reader.name('an attribute');
  while (reader.peek().kind !== 'end' && !reader.sees(',') && !reader.sees(':')) reader.take();
  const { start, end } = reader.since(first);
  return reader.text.slice(start, end);
}

export function parseSort(text: string | null | undefined): SortTerm[] {
  return parseList(text, 'sort order', (reader) => ({
    descending: reader.accept('-'),
    attribute: readLooseName(reader),
  }));
}

export function printSort(terms: readonly SortTerm[]): string {
  return terms
    .map(({ attribute, descending }) => `${descending ? '-' : ''}${printName(attribute)}`)
    .join(',');
}

export function parseColumns(text: string | null | undefined): ChosenColumn[] {
  return parseList(text, 'list of columns', (reader) => {
    const name = readLooseName(reader);
    return { name, attribute: reader.accept(':') ? readLooseName(reader) : name };
  });
}

export function printColumns(columns: readonly ChosenColumn[]): string {
  return columns
    .map(({ attribute, name }) => `${name === attribute ? '' : `${printName(name)}:`}${printName(attribute)}`)
    .join(',');
}

function readMeasure(reader: Reader): Measure {
  const name = aggregateFunctions.find((known) => reader.accept(known));
  if (!name) throw reader.unexpected(`one of ${aggregateFunctions.join(', ')}`);
  if (name === 'count' && !reader.sees('(')) return { function: name, attribute: null };
  reader.expect('(', `an attribute in brackets, as in ${name}(weight)`);
  const attribute = reader.name('an attribute');
  reader.expect(')');
  return { function: name, attribute };
}

export function printMeasure(measure: Measure): string {
  return measure.attribute === null
    ? measure.function
    : `${measure.function}(${printName(measure.attribute)})`;
}

export function parseMeasures(text: string | null | undefined): Measure[] {
  return parseList(text, 'list of measures', readMeasure);
}

export function printMeasures(measures: readonly Measure[]): string {
  return measures.map(printMeasure).join(',');
}

export function parseGroupings(text: string | null | undefined): Grouping[] {
  return parseList(text, 'list of groups', (reader) => {
    const period = reader.sees('(', 1) && periods.find((known) => reader.accept(known));
    if (!period) return { attribute: reader.name('an attribute') };
    reader.expect('(');
    const attribute = reader.name('an attribute');
    reader.expect(')');
    return { attribute, period };
  });
}

export function printGroupings(groupings: readonly Grouping[]): string {
  return groupings
    .map(({ attribute, period }) => (period ? `${period}(${printName(attribute)})` : printName(attribute)))
    .join(',');
}

function readAdded(reader: Reader): AddedColumn {
  const name = reader.name('a name for the column');
  reader.expect(':', '":" after the name of the column');
  const isAggregate = reader.sees('(', 1)
    ? aggregateFunctions.some((known) => reader.sees(known))
    : reader.sees('count') && reader.sees('of', 1);
  if (isAggregate) {
    const measure = readMeasure(reader);
    reader.expect('of', '"of" and a table');
    const related = readRelated(reader, {});
    return { kind: 'aggregate', name, ...measure, ...related, where: printRestriction(related.where) };
  }
  const first = reader.peek();
  if (reader.sees('of', 1)) {
    const attribute = reader.name('an attribute');
    reader.expect('of');
    const { table, where, via } = readRelated(reader, {});
    if (where) throw reader.error(reader.since(first), 'A joined column takes no restriction of its own.');
    return { kind: 'join', name, attribute, table, via };
  }
  readExpression(reader);
  const { start, end } = reader.since(first);
  return { kind: 'calculated', name, expression: reader.text.slice(start, end) };
}

export function parseAdded(text: string | null | undefined): AddedColumn[] {
  return parseList(text, 'list of added columns', readAdded);
}

function printDefinition(column: AddedColumn): string {
  switch (column.kind) {
    case 'join': {
      const attribute = /^count$/i.test(column.attribute)
        ? `\`${column.attribute}\``
        : printName(column.attribute);
      return `${attribute} of ${printRelated(column.table, '', column.via)}`;
    }
    case 'aggregate':
      return `${printMeasure(column)} of ${printRelated(column.table, column.where.trim(), column.via)}`;
    case 'calculated':
      return column.expression;
  }
}

export function printAdded(columns: readonly AddedColumn[]): string {
  return columns.map((column) => `${printName(column.name)}: ${printDefinition(column)}`).join(', ');
}

/** `.bands[0]` */
export function parsePath(text: string | undefined): (string | number)[] {
  const reader = new Reader(text ?? '', 'path');
  const path = readPath(reader);
  reader.expectEnd('".key" or "[position]"');
  return path;
}

export function assertDistinct(names: readonly string[], subject: string): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw new AppError('bad_request', `${name} is named twice in the ${subject}.`);
    seen.add(name);
  }
}
