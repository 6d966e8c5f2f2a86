import type { Span } from '../restriction/tree';

export interface Token extends Span {
  /** A `word` is bare and may be a keyword; a `name` is in backticks. `unclosed` lacks its closing quote. */
  kind: 'word' | 'name' | 'string' | 'number' | 'symbol' | 'unclosed' | 'end';
  /** Without quotes. */
  text: string;
}

export const wordPattern = String.raw`[\p{L}_#][\p{L}\p{N}_$]*`;
const unquoted = new RegExp(
  String.raw`(\s+)|(${wordPattern})|((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|<=|>=|<>|!=|[^]`,
  'uy',
);

function quotedToken(text: string, start: number): Token {
  const quote = text.charAt(start);
  let close = text.indexOf(quote, start + 1);
  while (close !== -1 && text[close + 1] === quote) close = text.indexOf(quote, close + 2);
  const inner = text.slice(start + 1, close === -1 ? undefined : close).replaceAll(quote + quote, quote);
  if (close === -1) return { kind: 'unclosed', text: inner, start, end: text.length };
  return { kind: quote === '`' ? 'name' : 'string', text: inner, start, end: close + 1 };
}

/** Never fails, so that unfinished text can be completed and highlighted. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < text.length;) {
    if ('\'"`'.includes(text.charAt(start))) {
      const token = quotedToken(text, start);
      tokens.push(token);
      start = token.end;
      continue;
    }
    unquoted.lastIndex = start;
    const [found = '', space, word, number] = unquoted.exec(text) ?? [];
    const end = start + found.length;
    if (!space) tokens.push({ kind: word ? 'word' : number ? 'number' : 'symbol', text: found, start, end });
    start = end;
  }
  return tokens;
}
