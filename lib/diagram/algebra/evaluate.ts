import { ancestors, childrenOf, descendants, parentsOf } from '@/lib/catalog/graph';
import { heirsOf } from '@/lib/catalog/inheritance';
import { findAttribute } from '@/lib/catalog/lookup';
import type { Catalog, TableId } from '@/lib/catalog/types';
import { didYouMean } from '@/lib/suggest';
import { resolveName } from './names';
import { expressionError, parseExpression, type Call, type Expression, type Step } from './parse';

type Tables = ReadonlySet<TableId>;

/** Each function as it is written, for help and for error messages. */
export const functionUsage = {
  ancestors: 'ancestors(table)',
  descendants: 'descendants(table)',
  paths: 'paths(table, table)',
  add_parts: 'add_parts(table)',
  inheriting: 'inheriting(table, attribute)',
} as const;

const union = (...sets: Iterable<TableId>[]): Tables => new Set(sets.flatMap((set) => [...set]));
const intersection = (a: Tables, b: Tables): Tables => new Set([...a].filter((id) => b.has(id)));

/** The tables that an expression such as `ephys.Unit - 2 + 1` stands for. No text stands for all of them. */
export function selectTables(catalog: Catalog, text: string): Tables {
  return text.trim() === '' ? new Set(Object.keys(catalog.tables)) : evaluate(catalog, parseExpression(text));
}

function evaluate(catalog: Catalog, expression: Expression): Tables {
  if (expression.kind === 'name') return new Set(resolveName(catalog, expression));
  if (expression.kind === 'call') return call(catalog, expression);
  return expression.steps.reduce(
    (left, step) => apply(catalog, left, step),
    evaluate(catalog, expression.first),
  );
}

function apply(catalog: Catalog, left: Tables, step: Step): Tables {
  // As in DataJoint, `- N` removes nothing: it adds N levels of parents.
  if ('levels' in step) {
    return union(left, (step.operator === '+' ? descendants : ancestors)(catalog, left, step.levels));
  }
  const right = evaluate(catalog, step.operand);
  if (step.operator === '+') return union(left, right);
  return step.operator === '*'
    ? intersection(left, right)
    : new Set([...left].filter((id) => !right.has(id)));
}

function call(catalog: Catalog, expression: Call): Tables {
  const { name, operands } = expression;
  const usage = /^(dj\.|datajoint\.)?(Diagram|Di|ERD)$/.test(name)
    ? `${name}(table)`
    : Object.entries(functionUsage).find(([known]) => known === name)?.[1];
  if (!usage) {
    const hint = didYouMean(name, Object.keys(functionUsage));
    throw expressionError(`There is no function ${name}.${hint}`, expression);
  }
  const misused = () => expressionError(`Write it as ${usage}.`, expression);
  const [first, second] = operands;
  if (!first || operands.length !== usage.split(',').length) throw misused();

  const tables = evaluate(catalog, first);
  if (name === 'ancestors') return union(tables, ancestors(catalog, tables));
  if (name === 'descendants') return union(tables, descendants(catalog, tables));
  if (name === 'add_parts') return union(tables, ...[...tables].map((id) => catalog.tables[id]?.parts ?? []));
  if (!second) return tables;
  if (name === 'paths') return paths(catalog, tables, evaluate(catalog, second));

  if (second.kind !== 'name') throw misused();
  const attribute = second.words.join('.');
  const owners = [...tables].flatMap((id) => catalog.tables[id] ?? []);
  const origins = owners
    .filter((table) => findAttribute(table, attribute))
    .map(({ id }) => ({ table: id, attribute }));
  if (origins.length === 0) {
    const known = owners.flatMap((table) => table.attributes.map((one) => one.name));
    throw expressionError(`There is no attribute ${attribute} there.${didYouMean(attribute, known)}`, second);
  }
  return new Set(origins.flatMap((origin) => [origin, ...heirsOf(catalog, origin)]).map((ref) => ref.table));
}

/** Every path from the upper to the lower; if neither depends on the other, the shortest ways round. */
function paths(catalog: Catalog, a: Tables, b: Tables): Tables {
  const downward = (from: Tables, to: Tables): Tables =>
    intersection(union(from, descendants(catalog, from)), union(to, ancestors(catalog, to)));
  const direct = union(downward(a, b), downward(b, a));
  if (direct.size > 0) return union(a, b, direct);

  const [fromA, fromB] = [distances(catalog, a), distances(catalog, b)];
  const lengths = [...fromA].map(([id, steps]) => ({ id, length: steps + (fromB.get(id) ?? Infinity) }));
  const shortest = lengths.reduce((least, { length }) => Math.min(least, length), Infinity);
  const between = lengths.filter(({ length }) => length === shortest && length < Infinity);
  return union(
    a,
    b,
    between.map(({ id }) => id),
  );
}

function distances(catalog: Catalog, starts: Tables): Map<TableId, number> {
  const reached = new Map([...starts].map((id) => [id, 0]));
  for (const [id, steps] of reached) {
    for (const neighbour of [...parentsOf(catalog, id), ...childrenOf(catalog, id)]) {
      if (!reached.has(neighbour)) reached.set(neighbour, steps + 1);
    }
  }
  return reached;
}
