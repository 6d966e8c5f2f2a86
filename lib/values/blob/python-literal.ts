/** Tuples and lists are both arrays. */
export type Literal = string | number | boolean | Literal[] | Map<Literal, Literal>;

const token = /\s*('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\d+L?|True|False|[{}[\]():,])/gy;
const closing: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** Reads as much of Python's syntax as an .npy header uses; undefined for anything else. */
export function parseLiteral(text: string): Literal | undefined {
  const tokens = Array.from(text.matchAll(token), (match) => match[1]!).filter(
    (next) => !/^[,:]$/.test(next),
  );
  let position = 0;

  function read(depth: number): Literal | undefined {
    const next = tokens[position++];
    if (next === undefined || depth > 32) return undefined;
    if (/^['"]/.test(next)) return next.slice(1, -1).replace(/\\(['"\\])/g, '$1');
    if (/^\d/.test(next)) return parseInt(next, 10);
    if (/^[TF]/.test(next)) return next === 'True';
    if (!closing[next]) return undefined;
    const items: Literal[] = [];
    while (tokens[position] !== closing[next]) {
      const item = read(depth + 1);
      if (item === undefined) return undefined;
      items.push(item);
    }
    position++;
    if (next !== '{') return items;
    return new Map(items.flatMap((key, index) => (index % 2 ? [] : [[key, items[index + 1] ?? false]])));
  }
  return read(0);
}
