import { AppError, type ErrorCode } from '@/lib/errors';
import { limits } from '../limits';
import type { Span } from '../restriction/tree';
import { errorAt } from './spans';
import { tokenize, type Token } from './tokens';

const longestQuote = 40;

/** Steps through the tokens of a restriction or of another parameter. */
export class Reader {
  private readonly tokens: Token[];
  private index = 0;
  private depth = 0;

  constructor(
    readonly text: string,
    /** What the text is, for messages: `restriction`, `list of columns`. */
    private readonly subject: string,
    private readonly code: ErrorCode = 'bad_request',
  ) {
    const most = limits.restrictionBytes;
    if (text.length > most || (text.length * 3 > most && new TextEncoder().encode(text).length > most)) {
      throw new AppError('too_large', `The ${subject} is over the limit of ${most / 1024} KB.`);
    }
    this.tokens = tokenize(text);
  }

  peek(ahead = 0): Token {
    const { length } = this.text;
    return this.tokens[this.index + ahead] ?? { kind: 'end', text: '', start: length, end: length };
  }

  take(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  /** Whether a keyword, in any case, or a symbol comes next. */
  sees(wanted: string, ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return (kind === 'word' || kind === 'symbol') && text.toLowerCase() === wanted;
  }

  accept(wanted: string): boolean {
    const found = this.sees(wanted);
    if (found) this.index++;
    return found;
  }

  expect(wanted: string, description = `"${wanted}"`): void {
    if (!this.accept(wanted)) throw this.unexpected(description);
  }

  expectEnd(description: string): void {
    if (this.peek().kind !== 'end') throw this.unexpected(description);
  }

  name(description: string): string {
    const { kind } = this.peek();
    if (kind !== 'word' && kind !== 'name') throw this.unexpected(description);
    return this.take().text;
  }

  /** `ephys.Sorting.Unit` */
  dottedName(description: string): string {
    const names = [this.name(description)];
    while (this.accept('.')) names.push(this.name(description));
    return names.join('.');
  }

  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(',')) items.push(item());
    return items;
  }

  /** From `first` to the last token taken. */
  since(first: Token): Span {
    return { start: first.start, end: this.peek(-1).end };
  }

  nested<T>(read: () => T): T {
    if (++this.depth > limits.restrictionDepth) {
      const message = `The ${this.subject} is nested deeper than the limit of ${limits.restrictionDepth} levels.`;
      throw errorAt(this.peek(-1), 'too_large', message);
    }
    const result = read();
    this.depth--;
    return result;
  }

  error(span: Span, message: string): AppError {
    return errorAt(span, this.code, message);
  }

  unexpected(description: string, hint = ''): AppError {
    const token = this.peek();
    if (token.kind === 'unclosed') return this.error(token, 'This quote is never closed.');
    const written = this.text.slice(token.start, Math.min(token.end, token.start + longestQuote));
    const found = token.kind === 'end' ? `the ${this.subject} ends` : `found ${written.toWellFormed()}`;
    return this.error(token, `Expected ${description}, but ${found}.${hint}`);
  }
}
