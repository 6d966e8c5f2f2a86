const escapedCharacters: Record<string, string> = { n: '\n', r: '\r', t: '\t', '0': '\0', Z: '\x1a' };

/** A pattern for a string as MySQL prints it in a type or a default. */
export const quotedString = String.raw`'(?:[^'\\]|''|\\[^])*'`;

export function unquote(quoted: string): string {
  return quoted
    .slice(1, -1)
    .replace(/''|\\([^])/g, (_, escaped?: string) =>
      escaped === undefined ? "'" : (escapedCharacters[escaped] ?? escaped),
    );
}

export function quote(text: string): string {
  return `'${text.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`;
}
