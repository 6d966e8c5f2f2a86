import { AppError } from '@/lib/errors';
import type { Value } from './types';

const space = /[ \t\r\n]*/y;
const word = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|-?Infinity|NaN|true|false|null/y;

/**
 * Reads JSON as Python's `json.loads` does. JSON.parse will not do: it cannot tell 1 from 1.0,
 * rounds large integers, reorders keys that look like numbers, and has no NaN.
 */
export function readJson(text: string, maxDepth: number): Value {
  let position = 0;

  function fail(problem: string): never {
    const line = text.slice(0, position).split('\n').length;
    const column = position - (position ? text.lastIndexOf('\n', position - 1) : -1);
    throw new AppError('bad_value', `Not valid JSON: ${problem} at line ${line}, column ${column}.`);
  }

  function match(pattern: RegExp): string {
    pattern.lastIndex = position;
    const found = pattern.exec(text)?.[0] ?? '';
    position += found.length;
    return found;
  }

  function skip(character: string): boolean {
    match(space);
    if (text[position] !== character) return false;
    position++;
    return true;
  }

  function separated<Item>(end: string, item: () => Item): Item[] {
    const items: Item[] = [];
    if (skip(end)) return items;
    do items.push(item());
    while (skip(','));
    return skip(end) ? items : fail(`expected a comma or ${end}`);
  }

  /** After its opening quote. */
  function string(): string {
    let end = position;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    let value: string;
    try {
      value = JSON.parse(text.slice(position - 1, end + 1)) as string;
    } catch {
      fail('text with a line break, a wrong escape or no closing quote begins');
    }
    if (!value.isWellFormed()) fail('text with half of a surrogate pair begins');
    position = end + 1;
    return value;
  }

  function entry(names: Set<string>, depth: number): [Value, Value] {
    const name = skip('"') ? string() : fail('expected a name in double quotes');
    if (names.has(name)) fail(`${JSON.stringify(name)} is given twice`);
    names.add(name);
    return skip(':') ? [{ kind: 'str', value: name }, read(depth)] : fail('expected a colon');
  }

  function read(depth: number): Value {
    if (depth > maxDepth) fail(`more than ${maxDepth} levels of nesting`);
    if (skip('"')) return { kind: 'str', value: string() };
    if (skip('[')) return { kind: 'list', items: separated(']', () => read(depth + 1)) };
    if (skip('{')) {
      const names = new Set<string>();
      return { kind: 'dict', entries: separated('}', () => entry(names, depth + 1)) };
    }
    const found = match(word) || fail('expected a value');
    if (found === 'null') return { kind: 'none' };
    if (found === 'true' || found === 'false') return { kind: 'bool', value: found === 'true' };
    if (found.length > 4300) fail('a number is too long');
    if (/^-?\d+$/.test(found)) return { kind: 'int', value: BigInt(found) };
    if (/\d/.test(found) && !Number.isFinite(Number(found))) fail(`${found} is too large for a float`);
    return { kind: 'float', value: Number(found) };
  }

  const value = read(0);
  match(space);
  return position < text.length ? fail('unexpected text') : value;
}
