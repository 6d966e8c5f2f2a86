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

interface Grant {
  revokes: boolean;
  gives(privilege: string): boolean;
  /** Null stands for all. */
  schema: string | null;
  table: string | null;
}

function readGrants(lines: string[]): Grant[] {
  return lines.flatMap((line) => {
    const [, verb, list = '', schema = '', table = ''] = grantPattern.exec(line) ?? [];
    if (!verb) return [];
    const onWholeTable = list.replace(/ \([^)]*\)/g, ' of columns').split(', ');
    return {
      revokes: verb === 'REVOKE',
      gives: (privilege) => onWholeTable.includes(privilege) || onWholeTable.includes('ALL PRIVILEGES'),
      schema: schema === '*' ? null : unquoteName(schema),
      table: table === '*' ? null : unquoteName(table),
    };
  });
}

/**
 * Reads the lines of SHOW GRANTS, which include those of active roles. INFORMATION_SCHEMA lists the other
 * privileges with each column, but DELETE only in tables that leave roles out.
 */
export function deleteGrants(lines: string[]): (schema: string, table: string) => boolean {
  const granted: ((schema: string, table: string) => boolean)[] = [];
  const revoked = new Set<string | null>();
  for (const { revokes, gives, schema, table } of readGrants(lines)) {
    if (!gives('DELETE')) continue;
    // MySQL 8 can take one schema out of a grant on all of them.
    if (revokes) revoked.add(schema);
    else if (schema === null) granted.push((asked) => !revoked.has(asked));
    else if (table === null) granted.push(RegExp.prototype.test.bind(schemaPattern(schema)));
    else granted.push((asked, askedTable) => asked === schema && askedTable === table);
  }
  return (schema, table) => granted.some((covers) => covers(schema, table));
}

/** The grants on whole schemas that cover one, in byte order. */
function schemaGrants(grants: Grant[]): (schema: string) => (Grant & { schema: string })[] {
  const all = grants
    .flatMap(({ schema, ...grant }) =>
      schema === null || grant.table !== null ? [] : { ...grant, schema, pattern: schemaPattern(schema) },
    )
    .sort((a, b) => (a.schema < b.schema ? -1 : 1));
  return (schema) => all.filter(({ pattern }) => pattern.test(schema));
}

/** Puts right what INFORMATION_SCHEMA says of a privilege on a table. Null leaves that as it is. */
export type Correction = (schema: string, table: string, privilege: string) => boolean | null;

/**
 * For an account that may read every schema, MariaDB and MySQL 5.7 leave out its grants on single schemas.
 * Which of several counts depends on the server, so a privilege is added only if they all give it.
 */
export function correctionForReadingAll(lines: string[]): Correction {
  const covering = schemaGrants(readGrants(lines));
  return (schema, _table, privilege) => {
    const grants = covering(schema);
    return (grants.length > 0 && grants.every(({ gives }) => gives(privilege))) || null;
  };
}

/**
 * While a role is active, MySQL 8.0 lists privileges without regard to patterns in schema names, though it
 * honours them. Of several patterns that match, the first in byte order counts.
 */
export function correctionForRoles(lines: string[]): Correction {
  const grants = readGrants(lines);
  const covering = schemaGrants(grants);
  return (schema, table, privilege) => {
    const onSchema = covering(schema);
    const first = onSchema.find((grant) => !/[%_]/.test(grant.schema)) ?? onSchema[0];
    const counted = grants.filter(
      (grant) => grant.schema === null || (grant.schema === schema && grant.table === table),
    );
    if (first?.gives(privilege) || counted.some(({ gives }) => gives(privilege))) return true;
    return counted.some(({ gives }) => gives(`${privilege} of columns`)) ? null : false;
  };
}
