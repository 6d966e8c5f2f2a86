const name = '`(?:[^`]|``)*`';
const grantPattern = new RegExp(String.raw`^(GRANT|REVOKE) (.+?) ON (\*|${name})\.(\*|${name}) (?:TO|FROM) `);

const unquoteName = (quoted: string): string => quoted.slice(1, -1).replaceAll('``', '`');

/** In a grant on a whole schema, `%` and `_` are wildcards unless a backslash precedes them. */
function schemaPattern(pattern: string): RegExp {
  const source = pattern.replace(/\\?[^]/g, (token) => {
    if (token === '%') return '.*';
    if (token === '_') return '.';
    return token.slice(-1).replace(/\W/, '\\$&');
  });
  return new RegExp(`^${source}$`);
}

/**
 * Reads the lines of SHOW GRANTS, which include those of active roles. INFORMATION_SCHEMA lists the other
 * privileges with each column, but DELETE only in tables that leave roles out.
 */
export function deleteGrants(lines: string[]): (schema: string, table: string) => boolean {
  const granted: ((schema: string, table: string) => boolean)[] = [];
  const revoked = new Set<string>();
  for (const line of lines) {
    const [, verb, privileges = '', on = '', table = ''] = grantPattern.exec(line) ?? [];
    if (!/(^|, )(DELETE|ALL PRIVILEGES)(,|$)/.test(privileges.replace(/ \([^)]*\)/g, ''))) continue;
    const schema = unquoteName(on);
    // MySQL 8 can take one schema out of a grant on all of them.
    if (verb === 'REVOKE') revoked.add(schema);
    else if (on === '*') granted.push((asked) => !revoked.has(asked));
    else if (table === '*') granted.push(RegExp.prototype.test.bind(schemaPattern(schema)));
    else granted.push((asked, askedTable) => asked === schema && askedTable === unquoteName(table));
  }
  return (schema, table) => granted.some((covers) => covers(schema, table));
}
