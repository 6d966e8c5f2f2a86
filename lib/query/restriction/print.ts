import { printDottedName, printName, printString } from '../text/names';
import type { Condition, Literal, Operand, Restriction, Via } from './tree';

const wellFormedNumber = /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function printRestriction(tree: Restriction | null): string {
  if (tree === null) return '';
  const node = unwrapped(tree);
  switch (node.kind) {
    case 'and':
    case 'or':
      if (node.items.length === 0) return node.kind === 'and' ? 'true' : 'false';
      return node.items.map(printTerm).join(` ${node.kind} `);
    case 'not':
      return `not ${printTerm(node.item)}`;
    case 'has':
      return `has ${printRelated(node.table, printRestriction(node.where), node.via)}`;
    default:
      return `${printOperand(node.operand)} ${printTest(node)}`;
  }
}

function unwrapped(tree: Restriction): Restriction {
  const [only, another] = 'items' in tree ? tree.items : [];
  return only && !another ? unwrapped(only) : tree;
}

function printTerm(tree: Restriction): string {
  const node = unwrapped(tree);
  return 'items' in node && node.items.length > 0 ? `(${printRestriction(node)})` : printRestriction(node);
}

export function printRelated(table: string, where: string, via: Via): string {
  return `${printDottedName(table)}${where && `(${where})`}${via.length > 0 ? ` ${printVia(via)}` : ''}`;
}

export function printVia(via: Via): string {
  if (via === 'any') return 'via any';
  const marks = via.map(printDottedName).join(', ');
  return via.length === 1 ? `via ${marks}` : `via (${marks})`;
}

export function printPath(path: Operand['path'] = []): string {
  return path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${printName(step)}`)).join('');
}

export function printOperand({ attribute, path }: Operand): string {
  return printName(attribute) + printPath(path);
}

/** Whatever is not what its kind says is quoted, so that no value can be read as syntax. */
export function printLiteral({ kind, text }: Literal): string {
  const isBare =
    kind === 'number' ? wellFormedNumber.test(text) : kind === 'boolean' && /^(true|false)$/.test(text);
  return isBare ? text : printString(text);
}

function printTest(condition: Condition): string {
  if (condition.kind === 'compare') return `${condition.operator} ${printLiteral(condition.value)}`;
  const not = condition.negated ? 'not ' : '';
  switch (condition.kind) {
    case 'null':
      return `is ${not}null`;
    case 'between':
      return `${not}between ${printLiteral(condition.low)} and ${printLiteral(condition.high)}`;
    case 'in':
      return `${not}in (${condition.values.map(printLiteral).join(', ')})`;
    case 'match':
      return `${not}${condition.operator} ${printString(condition.text)}`;
  }
}
