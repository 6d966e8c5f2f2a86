import { AppError } from '@/lib/errors';

export const longestExpression = 8000;
const deepestNesting = 32;

/** Where in the text something stands. */
export interface Span {
  start: number;
  end: number;
}

export interface Name extends Span {
  kind: 'name';
  /** `['ephys', 'Sorting', 'Unit']` */
  words: string[];
  /** Written in backticks, so never a keyword. */
  quoted: boolean;
}

export interface Call extends Span {
  kind: 'call';
  name: string;
  operands: Expression[];
}

export type Step =
  { operator: '+' | '-' | '*'; operand: Expression } | { operator: '+' | '-'; levels: number };

export type Expression = Name | Call | { kind: 'chain'; first: Expression; steps: Step[] };

interface Token extends Span {
  kind: 'word' | 'quoted' | 'number' | 'symbol' | 'end';
  text: string;
}

export function expressionError(message: string, { start, end }: Span): AppError {
  return new AppError('bad_request', message, { start, end });
}

function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (const match of text.matchAll(/([\p{L}\d_#$]+)|`((?:[^`]|``)*)`|\S/gu)) {
    const [whole, word, quoted] = match;
    const span = { start: match.index, end: match.index + whole.length };
    if (word) tokens.push({ kind: /^\d+$/.test(word) ? 'number' : 'word', text: word, ...span });
    else if (quoted !== undefined)
      tokens.push({ kind: 'quoted', text: quoted.replaceAll('``', '`'), ...span });
    else if ('+-*().,'.includes(whole)) tokens.push({ kind: 'symbol', text: whole, ...span });
    else if (whole === '`') throw expressionError('This backtick is never closed.', span);
    else throw expressionError(`${whole} has no meaning here. Put an unusual name in backticks.`, span);
  }
  return tokens;
}

/** Reads DataJoint's diagram algebra with Python's precedence: `*` before `+` and `-`, left to right. */
export function parseExpression(text: string): Expression {
  if (text.length > longestExpression) {
    throw new AppError('too_large', `A diagram expression may have at most ${longestExpression} characters.`);
  }
  const tokens = tokenize(text);
  const end: Token = { kind: 'end', text: '', start: text.length, end: text.length };
  let position = 0;
  let depth = 0;

  const peek = (ahead = 0): Token => tokens[position + ahead] ?? end;
  const next = (): Token => tokens[position++] ?? end;
  const sees = (symbol: string, ahead = 0): boolean =>
    peek(ahead).kind === 'symbol' && peek(ahead).text === symbol;
  const takes = (symbol: string): boolean => sees(symbol) && Boolean(next());
  const unexpected = (wanted: string): AppError =>
    expressionError(`Expected ${wanted} ${peek() === end ? 'at the end' : `before ${peek().text}`}.`, peek());
  const close = (): void => {
    if (!takes(')')) throw unexpected('a closing bracket');
  };
  const seesAddParts = (): boolean => sees('.') && peek(1).text === 'add_parts' && sees('(', 2);
  const chain = (first: Expression, steps: Step[]): Expression =>
    steps.length > 0 ? { kind: 'chain', first, steps } : first;

  function sum(): Expression {
    if (depth++ > deepestNesting) throw expressionError(`Brackets may nest ${deepestNesting} deep.`, peek());
    const first = product();
    const steps: Step[] = [];
    while (sees('+') || sees('-')) {
      const operator = next().text === '+' ? '+' : '-';
      steps.push(
        peek().kind === 'number'
          ? { operator, levels: Number(next().text) }
          : { operator, operand: product() },
      );
    }
    depth--;
    return chain(first, steps);
  }

  function product(): Expression {
    const first = operand();
    const steps: Step[] = [];
    while (takes('*')) steps.push({ operator: '*', operand: operand() });
    return chain(first, steps);
  }

  function operand(): Expression {
    let result = atom();
    while (seesAddParts()) {
      const { start, end } = peek(1);
      position += 3;
      close();
      result = { kind: 'call', name: 'add_parts', operands: [result], start, end };
    }
    return result;
  }

  function atom(): Expression {
    if (takes('(')) {
      const inner = sum();
      close();
      return inner;
    }
    const name = dottedName();
    if (name.quoted || !takes('(')) return name;
    const operands = [sum()];
    while (takes(',')) operands.push(sum());
    close();
    return { kind: 'call', name: name.words.join('.'), operands, start: name.start, end: name.end };
  }

  function dottedName(): Name {
    const name: Name = { kind: 'name', words: [], quoted: false, start: peek().start, end: peek().end };
    do {
      if (peek().kind !== 'word' && peek().kind !== 'quoted') throw unexpected('a schema or a table');
      const token = next();
      name.words.push(token.text);
      name.quoted ||= token.kind === 'quoted';
      name.end = token.end;
    } while (!seesAddParts() && takes('.'));
    return name;
  }

  const expression = sum();
  if (peek() !== end) throw unexpected('+, - or *');
  return expression;
}
