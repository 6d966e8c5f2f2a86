import { getAttribute } from '@/lib/catalog/lookup';
import type { Attribute, Catalog, Table } from '@/lib/catalog/types';
import { AppError } from '@/lib/errors';
import { parseValue } from '@/lib/values/parse';
import { refusal } from '@/lib/values/refusal';
import { limits } from '../limits';
import { choosePaths } from '../routes/choose';
import type { Path } from '../routes/path';
import { resolveTable } from '../routes/resolve-table';
import { located } from '../text/spans';
import { parseRestriction } from './parse';
import type { Condition, Literal, Related, Restriction } from './tree';

export interface CheckedRelated {
  table: Table;
  /** A row is related if any of these leads to it. */
  paths: Path[];
  where: Checked | null;
}

/** A restriction whose names, values and routes are known to fit its table. */
export type Checked =
  | { kind: 'and' | 'or'; items: Checked[] }
  | { kind: 'not'; item: Checked }
  | ({ kind: 'has' } & CheckedRelated)
  | { kind: 'condition'; attribute: Attribute; condition: Condition };

export function checkRestriction(catalog: Catalog, table: Table, where: string | undefined): Checked | null {
  const tree = parseRestriction(where ?? '');
  return tree && withinLimit(check(catalog, table, tree));
}

function withinLimit(tree: Checked): Checked {
  if (subqueryCount(tree) <= limits.subqueries) return tree;
  throw new AppError(
    'too_large',
    `The restriction follows more than the limit of ${limits.subqueries} routes to other tables.`,
  );
}

export function subqueryCount(tree: Checked | null): number {
  if (!tree || tree.kind === 'condition') return 0;
  if (tree.kind === 'has') return tree.paths.length * (1 + subqueryCount(tree.where));
  if (tree.kind === 'not') return subqueryCount(tree.item);
  return tree.items.reduce((sum, item) => sum + subqueryCount(item), 0);
}

export function involvesOtherTables(tree: Checked): boolean {
  if (tree.kind === 'has' || tree.kind === 'condition') return tree.kind === 'has';
  return tree.kind === 'not' ? involvesOtherTables(tree.item) : tree.items.some(involvesOtherTables);
}

export function conjuncts(tree: Checked | null): Checked[] {
  return tree?.kind === 'and' ? tree.items.flatMap(conjuncts) : tree ? [tree] : [];
}

function check(catalog: Catalog, table: Table, tree: Restriction): Checked {
  switch (tree.kind) {
    case 'and':
    case 'or':
      return { kind: tree.kind, items: tree.items.map((item) => check(catalog, table, item)) };
    case 'not':
      return { kind: 'not', item: check(catalog, table, tree.item) };
    case 'has':
      return { kind: 'has', ...checkRelated(catalog, table, tree) };
    default: {
      const attribute = located(tree.operand, () => checkOperand(table, tree));
      for (const literal of literalsOf(tree)) located(literal, () => checkLiteral(attribute, tree, literal));
      return { kind: 'condition', attribute, condition: tree };
    }
  }
}

function checkRelated(catalog: Catalog, from: Table, related: Related): CheckedRelated {
  const table = located(related, () => resolveTable(catalog, from, related.table));
  const paths = located(related, () => choosePaths(catalog, from, table, related.via));
  return { table, paths, where: related.where && check(catalog, table, related.where) };
}

export function literalsOf(condition: Condition): Literal[] {
  if (condition.kind === 'compare') return [condition.value];
  if (condition.kind === 'between') return [condition.low, condition.high];
  return condition.kind === 'in' ? condition.values : [];
}

export function isOrderTest(condition: Condition): boolean {
  return condition.kind === 'between' || (condition.kind === 'compare' && !condition.operator.match(/^!?=$/));
}

/** Whether `like`, `contains` and their kin apply. */
export function isSearchable({ type }: Pick<Attribute, 'type'>): boolean {
  return !['float', 'boolean', 'binary', 'blob'].includes(type.kind);
}

function checkOperand(table: Table, condition: Condition): Attribute {
  const attribute = getAttribute(table, condition.operand.attribute);
  const { kind } = attribute.type;
  if (condition.operand.path && kind !== 'json')
    throw refusal(attribute, 'is not a JSON attribute, so there is no path into it.');
  if (kind === 'blob' && condition.kind !== 'null')
    throw refusal(attribute, 'is a blob or file: it can only be tested with "is null" or "is not null".');
  if (kind === 'json' && !condition.operand.path && isOrderTest(condition))
    throw refusal(
      attribute,
      `is JSON, which has no order. Name a value in it, as in ${attribute.name}.size.`,
    );
  if (condition.kind !== 'match') return attribute;
  if (!isSearchable(attribute))
    throw refusal(attribute, `is of type ${attribute.declaredType}, and "${condition.operator}" needs text.`);
  if (condition.operator === 'like' && condition.text.replaceAll('\\\\', '').endsWith('\\'))
    throw refusal(attribute, 'is matched with a pattern that ends in a backslash. Write two to mean one.');
  return attribute;
}

function checkLiteral(attribute: Attribute, condition: Condition, literal: Literal): void {
  if (!condition.operand.path) parseValue(attribute, literal.text, 'compare');
  else if (literal.kind === 'number' && !Number.isFinite(Number(literal.text)))
    throw refusal(attribute, `cannot be compared with ${literal.text}, which is too large.`);
  else if (condition.kind === 'between' && condition.low.kind !== condition.high.kind)
    throw refusal(attribute, 'needs two numbers or two texts to lie between.');
}
