import type { Attribute } from '@/lib/catalog/types';
import { literalOf } from '@/lib/query/restriction/build';
import { literalsOf } from '@/lib/query/restriction/check';
import type { Condition, Literal, Operand, Restriction } from '@/lib/query/restriction/tree';

/** The builder edits the restriction tree itself. This literal, which no text parses to, is a value not yet given. */
export const blank: Literal = { kind: 'number', text: '' };
const isBlank = ({ kind, text }: Literal): boolean => kind === 'number' && text === '';

export type Group = Extract<Restriction, { items: Restriction[] }>;

export function isGroup(node: Restriction): node is Group {
  return node.kind === 'and' || node.kind === 'or';
}

export function asGroup(node: Restriction | null): Group {
  return node && isGroup(node) && node.items.length > 0 ? node : { kind: 'and', items: node ? [node] : [] };
}

/** The parts that `and` joins at the top. */
export function termsOf(node: Restriction | null): Restriction[] {
  if (!node) return [];
  return node.kind === 'and' && node.items.length > 0 ? node.items.flatMap(termsOf) : [node];
}

export function fromGroup(group: Group): Restriction | null {
  return group.items.length > 1 ? group : (group.items[0] ?? null);
}

/** The first attribute that still waits for its value. */
export function firstUnfinished(node: Restriction | null): string | undefined {
  if (!node) return undefined;
  if (isGroup(node)) return node.items.map(firstUnfinished).find((name) => name !== undefined);
  if (node.kind === 'not') return firstUnfinished(node.item);
  if (node.kind === 'has') return firstUnfinished(node.where);
  const unfinished =
    node.kind === 'match'
      ? node.text === ''
      : (node.kind === 'in' && node.values.length === 0) || literalsOf(node).some(isBlank);
  return unfinished ? node.operand.attribute : undefined;
}

const numberPattern = /^-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i;

function jsonLiteral(text: string): Literal {
  if (numberPattern.test(text)) return { kind: 'number', text };
  if (text === 'true' || text === 'false') return { kind: 'boolean', text };
  const quoted = /^"(.+)"$/.exec(text)?.[1];
  return { kind: 'string', text: quoted && needsQuotes(quoted) ? quoted : text };
}

const needsQuotes = (text: string): boolean =>
  numberPattern.test(text) || text === 'true' || text === 'false';

/** What was typed for an attribute. Inside JSON, 12 is the number and "12" the text. */
export function typedLiteral({ type }: Attribute, text: string): Literal {
  if (text === '') return blank;
  return type.kind === 'json' ? jsonLiteral(text) : literalOf(text, { type });
}

export function typedText({ type }: Attribute, { kind, text }: Literal): string {
  return type.kind === 'json' && kind === 'string' && needsQuotes(text) ? `"${text}"` : text;
}

/** A column or row of cells, or failing that a list with commas. A value may hold commas only in the first case. */
export function splitPasted(text: string): string[] {
  const cells = /[\t\r\n]/.test(text);
  const values = text
    .split(cells ? /[\t\r\n]+/ : /[,;]/)
    .map((value) => (cells ? value.trim() : value.trim().replace(/^(['"])(.*)\1$/, '$2')));
  return [...new Set(values.filter(Boolean))];
}

/** What carries over when the operator is changed. */
export function givenLiterals(condition: Condition): Literal[] {
  const literals =
    condition.kind === 'match' ? [{ kind: 'string', text: condition.text } as const] : literalsOf(condition);
  return literals.filter(({ text }) => text !== '');
}

export function pathText({ path = [] }: Operand): string {
  return path
    .map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`))
    .join('')
    .replace(/^\./, '');
}

export function typedPath(text: string): (string | number)[] {
  return [...text.matchAll(/\[(\d+)\]|[^.[\]]+/g)].map(([step, index]) => (index ? Number(index) : step));
}
