import { didYouMean } from '@/lib/suggest';
import type { Reader } from './text/reader';

/** The functions of calculated columns, and what each takes. A `?` marks what may be left out. */
export const functions = {
  abs: ['number'],
  round: ['number', 'places?'],
  floor: ['number'],
  ceil: ['number'],
  sqrt: ['number'],
  ln: ['number'],
  year: ['date'],
  month: ['date'],
  days: ['date', 'date'],
  seconds: ['date', 'date'],
  length: ['text'],
} as const;

export type FunctionName = keyof typeof functions;

export type Expression =
  | { kind: 'number'; text: string }
  | { kind: 'attribute'; name: string }
  | { kind: 'operation'; operator: '+' | '-' | '*' | '/'; operands: [Expression, Expression] }
  | { kind: 'call'; name: FunctionName; operands: Expression[] };

const mostOperations = 100;

export function readExpression(reader: Reader): Expression {
  return readChain(reader, ['+', '-'], () => readChain(reader, ['*', '/'], () => readFactor(reader)));
}

function readChain(
  reader: Reader,
  symbols: ('+' | '-' | '*' | '/')[],
  readOperand: () => Expression,
): Expression {
  let left = readOperand();
  for (let count = 0; ; count++) {
    const operator = symbols.find((symbol) => reader.accept(symbol));
    if (!operator) return left;
    if (count === mostOperations) throw reader.error(reader.peek(), 'This calculation is too long.');
    left = { kind: 'operation', operator, operands: [left, readOperand()] };
  }
}

function readFactor(reader: Reader): Expression {
  if (reader.accept('-')) {
    const operand = reader.nested(() => readFactor(reader));
    return { kind: 'operation', operator: '-', operands: [{ kind: 'number', text: '0' }, operand] };
  }
  if (reader.accept('(')) {
    const inner = reader.nested(() => readExpression(reader));
    reader.expect(')');
    return inner;
  }
  const first = reader.peek();
  if (first.kind === 'number') {
    if (!Number.isFinite(Number(first.text))) throw reader.error(first, 'This number is too large.');
    return { kind: 'number', text: reader.take().text };
  }
  const written = reader.name('an attribute, a number or "("');
  if (!reader.accept('(')) return { kind: 'attribute', name: written };

  const names = Object.keys(functions) as FunctionName[];
  const name = names.find((known) => known === written.toLowerCase());
  if (!name) {
    const hint = didYouMean(written, names) || ` The functions are ${names.join(', ')}.`;
    throw reader.error(first, `There is no function ${written}.${hint}`);
  }
  const operands = reader.nested(() => reader.list(() => readExpression(reader)));
  reader.expect(')', '"," or ")"');
  const takes: readonly string[] = functions[name];
  if (operands.length > takes.length || operands.length < takes.filter((one) => !one.endsWith('?')).length)
    throw reader.error(reader.since(first), `Write it as ${name}(${takes.join(', ').replace('?', '')}).`);
  return { kind: 'call', name, operands };
}

/** The expression and all within it. */
export function nodesOf(expression: Expression): Expression[] {
  return [expression, ...('operands' in expression ? expression.operands.flatMap(nodesOf) : [])];
}
