import { findAttribute, findSchema } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import { sql } from '@/lib/db/sql';
import { calculationSql } from '../calculation-sql';
import { onPostgres } from '../dialect-sql';
import { conjuncts, involvesOtherTables, type Checked } from '../restriction/check';
import type { Scope } from '../restriction/scope';
import { treeSql } from '../restriction/sql';
import { subquerySql } from '../source';
import {
  bareScope,
  cannotWrite,
  dataJointName,
  keyNameTaken,
  matchesByKey,
  nullableAt,
  qualifiedScope,
  sortOrder,
  type Plan,
} from './plan';

/** A literal cannot hold a control character, and DataJoint's driver, mYm, takes a bare brace for a placeholder. */
function matlabString(text: string): string {
  const literal = `'${text.replaceAll("'", "''").replace(/[{}]/g, '\\$&')}'`;
  const spliced = literal.replace(/[^ -\uFFFF]/g, (control) => `' char(${control.charCodeAt(0)}) '`);
  return spliced === literal ? literal : `[${spliced}]`;
}

function classOf(table: Table): string {
  if (table.tier === 'unknown' || !/^[A-Z][\w.]*$/.test(table.className))
    throw cannotWrite(
      `DataJoint for MATLAB reaches a table through its class, and ${table.name} can have none.`,
    );
  return `${table.schema.replace(/\W/g, '_').replace(/^(?![a-z])/i, 'x')}.${table.className.replace('.', '')}`;
}

/** MATLAB's DataJoint has no left join, so an added column is written out in SQL wherever it is used. */
function withAdded(plan: Plan, scope: Scope): Scope {
  const extended: Scope = {
    ...scope,
    column(name) {
      const column = plan.added.find(({ attribute }) => attribute.name === name);
      if (!column) return scope.column(name);
      if (column.kind === 'calculated')
        return calculationSql(extended, plan.table, column.expression, column.attribute);
      return subquerySql(qualifiedScope(plan.dialect, plan.base), column);
    },
  };
  return extended;
}

/** `& query` or `- query`, where matching by name follows the foreign key and meets no NULL. */
function semijoin(plan: Plan, table: Table, tree: Checked): string | undefined {
  const [has, operator] = tree.kind === 'not' ? [tree.item, '-'] : [tree, '&'];
  if (has.kind !== 'has' || has.paths.length !== 1) return undefined;
  const [hop, further] = has.paths[0]?.hops ?? [];
  if (!hop || further || !matchesByKey(hop, table) || hop.to.tier === 'unknown') return undefined;
  if (nullableAt(hop, 'from').length + nullableAt(hop, 'to').length > 0) return undefined;
  const renamed = hop.pairs.filter(({ from, to }) => from !== to);
  // `proj` refuses a new name that the table has, even one that it leaves out or renames too.
  if (renamed.some(({ from }) => findAttribute(hop.to, from))) return undefined;
  const renames = renamed.map(({ from, to }) => matlabString(`${to} -> ${from}`));
  const other = restricted({ ...plan, base: hop.to, added: [] }, has.where, ' ');
  return `${operator} proj(${[other, ...renames].join(', ')})`;
}

function restricted(plan: Plan, tree: Checked | null, separator: string): string {
  const { dialect, base } = plan;
  const steps = conjuncts(tree).map((item) => {
    const scope = involvesOtherTables(item) ? qualifiedScope(dialect, base) : bareScope(dialect);
    return (
      semijoin(plan, base, item) ?? `& ${matlabString(dialect.render(treeSql(withAdded(plan, scope), item)))}`
    );
  });
  // `-` binds more tightly than `&`.
  const ordered = ['-', '&'].flatMap((operator) => steps.filter((step) => step.startsWith(operator)));
  return [classOf(base), ...ordered].join(separator);
}

/** One of these among the fetched attributes fails the whole fetch. */
const isFile = ({ type }: Attribute): boolean =>
  type.kind === 'blob' && (type.content === 'attachment' || type.content === 'filepath');

/** The arguments of `proj`; none where it would change nothing. */
function projection(plan: Plan): string[] {
  const { dialect, base, table } = plan;
  const scope = withAdded(plan, bareScope(dialect));
  const keepsAll = !plan.columns && !base.attributes.some(isFile);
  const listed = keepsAll ? table.attributes.slice(base.attributes.length) : table.attributes;
  const columns = plan.columns ?? listed.map((attribute) => ({ name: attribute.name, attribute }));
  const projected = columns
    .filter(({ attribute }) => !isFile(attribute))
    .map(({ name, attribute }) => {
      const isOwn = base.attributes.includes(attribute);
      if (isOwn && name === attribute.name) return dataJointName(name);
      if (base.primaryKey.includes(name)) throw keyNameTaken(name);
      // A plain rename takes the attribute away, and cannot give it the name of another.
      const isUsedOnce = columns.filter((other) => other.attribute === attribute).length === 1;
      const value =
        isOwn && isUsedOnce && !findAttribute(base, name)
          ? dataJointName(attribute.name)
          : dialect.render(sql`(${scope.column(attribute.name)})`);
      return `${value} -> ${dataJointName(name)}`;
    });
  if (keepsAll) return projected.length > 0 ? ['*', ...projected] : [];
  return projected.length > 0 ? projected : base.primaryKey;
}

function notes({ catalog, base }: Plan): string[] {
  const files = base.attributes.filter(isFile).map(({ name }) => dataJointName(name));
  const isModern = findSchema(catalog, base.schema)?.generation === 'modern';
  return [
    '% Each package is taken to have the name of its schema.',
    ...(isModern ? ['% DataJoint 2.x declared this schema. If MATLAB refuses its types, use the SQL.'] : []),
    ...(files.length > 0 ? [`% DataJoint for MATLAB cannot fetch files: ${files.join(', ')}.`] : []),
  ];
}

/** `statement` is the same query in SQL. */
export function matlabCode(plan: Plan, statement: string): string {
  if (onPostgres(plan.dialect)) throw cannotWrite('DataJoint for MATLAB does not work with PostgreSQL.');
  if (plan.groups) {
    return [
      '% DataJoint for MATLAB groups only by the key of a table, so this summary is in SQL.',
      'connection = dj.conn;',
      `rows = dj.struct.fromFields(connection.query(${matlabString(onOneLine(statement))}));\n`,
    ].join('\n');
  }
  const attributes = projection(plan).map(matlabString);
  const order = sortOrder(plan).map((term) => term.replace(/^\w+/, '`$&`'));
  const sorted = order.length > 0 ? `, ${matlabString(`ORDER BY ${order.join(', ')}`)}` : '';
  return [
    ...notes(plan),
    `query = ${restricted(plan, plan.restriction, ' ...\n    ')};`,
    ...(attributes.length > 0 ? [`query = proj(query, ${attributes.join(', ')});`] : []),
    `rows = fetch(query, '*'${sorted});\n`,
  ].join('\n');
}

/** Line breaks inside quotes are part of a value or a name. */
function onOneLine(statement: string): string {
  return statement.replace(/('[^']*'|`[^`]*`)|;?\n */g, (_, quoted?: string) => quoted ?? ' ').trim();
}
