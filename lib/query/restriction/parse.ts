import { printString } from '../text/names';
import { Reader } from '../text/reader';
import { withSpan } from '../text/spans';
import {
  comparisons,
  type Condition,
  type Literal,
  type Operand,
  type Related,
  type Restriction,
  type TextMatch,
  type Via,
} from './tree';

/** Null for blank text, which is no restriction at all. */
export function parseRestriction(text: string): Restriction | null {
  const reader = new Reader(text, 'restriction', 'bad_restriction');
  if (reader.peek().kind === 'end') return null;
  const tree = readGroup(reader, 'or');
  reader.expectEnd('"and", "or" or the end');
  return tree;
}

function readGroup(reader: Reader, kind: 'and' | 'or'): Restriction {
  const readItem = (): Restriction => (kind === 'or' ? readGroup(reader, 'and') : readTerm(reader));
  const first = readItem();
  const items = [first];
  while (reader.accept(kind)) items.push(readItem());
  return items.length === 1 ? first : { kind, items };
}

function readBracketed(reader: Reader): Restriction {
  const tree = reader.nested(() => readGroup(reader, 'or'));
  reader.expect(')', '"and", "or" or ")"');
  return tree;
}

function readTerm(reader: Reader): Restriction {
  if (reader.accept('(')) return readBracketed(reader);
  // Before a comparison, a keyword can only be the name of an attribute.
  if (!comparisons.some((operator) => reader.sees(operator, 1))) {
    if (reader.accept('not')) {
      const item = reader.sees('not') ? reader.nested(() => readTerm(reader)) : readTerm(reader);
      return { kind: 'not', item };
    }
    if (reader.accept('true')) return { kind: 'and', items: [] };
    if (reader.accept('false')) return { kind: 'or', items: [] };
    if (reader.accept('has')) return readRelated(reader, { kind: 'has' as const });
    if (reader.sees('and') || reader.sees('or')) throw reader.unexpected('a condition');
  }
  return readCondition(reader);
}

/** `ephys.Unit(quality = 'good') via pre`, added to `node`. */
export function readRelated<Node extends object>(reader: Reader, node: Node): Node & Related {
  const first = reader.peek();
  const table = reader.dottedName('a table, such as ephys.Recording');
  const span = reader.since(first);
  const where = reader.accept('(') && !reader.accept(')') ? readBracketed(reader) : null;
  return withSpan({ ...node, table, where, via: readVia(reader) }, span);
}

function readVia(reader: Reader): Via {
  if (!reader.accept('via')) return [];
  if (reader.accept('any')) return 'any';
  const readMark = (): string => reader.dottedName('an attribute or table on the route');
  if (!reader.accept('(')) return [readMark()];
  const marks = reader.list(readMark);
  reader.expect(')', '"," or ")"');
  return marks;
}

/** `.bands[0]` */
export function readPath(reader: Reader): (string | number)[] {
  const path: (string | number)[] = [];
  for (;;) {
    if (reader.accept('.')) path.push(reader.name('a key of the JSON value'));
    else if (reader.accept('[')) {
      const { kind, text } = reader.peek();
      if (kind !== 'string' && !(kind === 'number' && /^\d{1,9}$/.test(text)))
        throw reader.unexpected('a position, counted from 0');
      path.push(reader.take().kind === 'string' ? text : Number(text));
      reader.expect(']');
    } else return path;
  }
}

function readOperand(reader: Reader): Operand {
  const first = reader.peek();
  const attribute = reader.name('an attribute, "has", "not" or "("');
  const path = readPath(reader);
  return withSpan(path.length > 0 ? { attribute, path } : { attribute }, reader.since(first));
}

function readCondition(reader: Reader): Condition {
  const operand = readOperand(reader);
  const operator = reader.accept('<>') ? '!=' : comparisons.find((symbol) => reader.accept(symbol));
  if (operator) return { kind: 'compare', operand, operator, value: readLiteral(reader) };
  if (reader.accept('is')) {
    const negated = reader.accept('not');
    reader.expect('null', negated ? '"null"' : '"null" or "not null"');
    return { kind: 'null', operand, negated };
  }
  const negated = reader.accept('not');
  if (reader.accept('between')) {
    const low = readLiteral(reader);
    reader.expect('and');
    return { kind: 'between', operand, low, high: readLiteral(reader), negated };
  }
  if (reader.accept('in')) {
    reader.expect('(', 'a list in brackets');
    const values = reader.sees(')') ? [] : reader.list(() => readLiteral(reader));
    reader.expect(')', '"," or ")"');
    return { kind: 'in', operand, values, negated };
  }
  const match = readTextMatch(reader, negated);
  if (reader.peek().kind !== 'string') throw reader.unexpected('text in quotes');
  return { kind: 'match', operand, operator: match, text: reader.take().text, negated };
}

function readTextMatch(reader: Reader, negated: boolean): TextMatch {
  const word = (['like', 'contains', 'starts', 'ends'] as const).find((wanted) => reader.accept(wanted));
  if (!word) {
    const words = '"in", "between", "like" or "contains"';
    throw reader.unexpected(negated ? words : `a comparison such as =, <, "is", ${words}`);
  }
  if (word === 'like' || word === 'contains') return word;
  reader.expect('with');
  return `${word} with`;
}

function readLiteral(reader: Reader): Literal {
  const first = reader.peek();
  const literal = (kind: Literal['kind'], text: string): Literal =>
    withSpan({ kind, text }, reader.since(first));
  if (first.kind === 'string') return literal('string', reader.take().text);
  if (reader.sees('true') || reader.sees('false'))
    return literal('boolean', reader.take().text.toLowerCase());
  if (reader.sees('null'))
    throw reader.error(first, 'Nothing equals NULL: write "is null" or "is not null".');

  const sign = reader.accept('-') ? '-' : '';
  if (!sign) reader.accept('+');
  if (reader.peek().kind !== 'number') {
    throw reader.unexpected(
      'a value',
      first.kind === 'word' ? ` Text goes in quotes: ${printString(first.text)}.` : '',
    );
  }
  const number = reader.take();
  // Without this, `x = 1or y = 2` would pass and a bare date would be reported at its second hyphen.
  const runsOn = /^[\w:.-]+/.exec(reader.text.slice(number.end, number.end + 80))?.[0];
  if (runsOn) {
    const span = { start: first.start, end: number.end + runsOn.length };
    const written = reader.text.slice(span.start, span.end);
    throw reader.error(span, `${written} is not a number. Dates and text go in quotes: '${written}'.`);
  }
  return literal('number', sign + number.text);
}
