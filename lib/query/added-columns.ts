import { getAttribute, qualifiedName } from '@/lib/catalog/lookup';
import type { Attribute, Catalog, Table } from '@/lib/catalog/types';
import { AppError, isAppError } from '@/lib/errors';
import { refusal } from '@/lib/values/refusal';
import { functions, nodesOf, readExpression, type Expression } from './expression';
import { limits } from './limits';
import {
  copiedAttribute,
  decimalType,
  derivedAttribute,
  doubleType,
  measuredAttribute,
  textType,
} from './measure';
import { isCalendar, isNumeric } from './ordering-rules';
import { parseAdded, printAdded } from './parameters';
import { checkRestriction, subqueryCount, type CheckedRelated } from './restriction/check';
import { choosePaths, leadsToOneRow } from './routes/choose';
import type { Path } from './routes/path';
import { resolveTable } from './routes/resolve-table';
import { Reader } from './text/reader';
import type { AddedColumn, AggregateFunction } from './types';

export type CheckedColumn = { attribute: Attribute } & (
  | { kind: 'join'; table: Table; paths: Path[]; source: Attribute }
  | ({ kind: 'aggregate'; function: AggregateFunction; source: Attribute | null } & CheckedRelated)
  | { kind: 'calculated'; expression: Expression }
);

export interface Extended {
  /** With the added columns after its own attributes. */
  table: Table;
  added: CheckedColumn[];
}

/** A calculation is written out wherever another uses it, so a few short ones could fill the memory. */
const mostCalculationSteps = 2000;
const longestName = 64;

export function withAddedColumns(catalog: Catalog, table: Table, add: string | null | undefined): Table {
  return extendTable(catalog, table, add).table;
}

export function extendTable(catalog: Catalog, base: Table, add: string | null | undefined): Extended {
  const columns = parseAdded(add);
  if (columns.length > limits.addedColumns)
    throw new AppError('too_large', `At most ${limits.addedColumns} columns can be added.`);
  let table = base;
  const costs = new Map<string, number>();
  const added = columns.map((column) => {
    const checked = inColumn(column.name, () => checkColumn(catalog, table, column));
    costs.set(column.name, costOf(checked, costs));
    table = { ...table, attributes: [...table.attributes, checked.attribute] };
    return checked;
  });
  if ([...costs.values()].reduce((sum, cost) => sum + cost, 0) > mostCalculationSteps)
    throw new AppError('too_large', 'The added columns take too many steps to work out.');
  return { table, added };
}

function costOf(column: CheckedColumn, costs: Map<string, number>): number {
  if (column.kind === 'join') return column.paths.length;
  if (column.kind === 'aggregate') return column.paths.length + subqueryCount(column.where);
  return nodesOf(column.expression).reduce(
    (sum, node) => sum + (('name' in node && costs.get(node.name)) || 1),
    0,
  );
}

function inColumn<T>(name: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!isAppError(error)) throw error;
    // A position would be read as one in `where`.
    const details = { ...error.details, start: undefined, end: undefined, column: name };
    throw new AppError(error.code, `In the column ${name}: ${error.message}`, details);
  }
}

function checkColumn(catalog: Catalog, table: Table, column: AddedColumn): CheckedColumn {
  const { name } = column;
  if (name === '' || name.length > longestName)
    throw new AppError('bad_request', `A name must have 1 to ${longestName} characters.`);
  if (
    [...table.attributes, ...table.hiddenAttributes].some(
      (known) => known.name.toLowerCase() === name.toLowerCase(),
    )
  )
    throw new AppError('bad_request', `${table.className} already has a column of this name.`);
  if (column.kind === 'calculated') return checkCalculated(table, column);

  const other = resolveTable(catalog, table, column.table);
  const paths = choosePaths(catalog, table, other, column.via);
  const comment = printAdded([{ ...column, name: 'x' }]).slice('x: '.length);
  if (column.kind === 'aggregate') {
    const source = column.attribute === null ? null : getAttribute(other, column.attribute);
    const attribute = { ...measuredAttribute(name, column.function, source), comment };
    const where = checkRestriction(catalog, other, column.where);
    return { kind: 'aggregate', attribute, function: column.function, source, table: other, paths, where };
  }

  const source = getAttribute(other, column.attribute);
  if (source.type.kind === 'blob')
    throw refusal(source, 'is a blob or file, which is shown only in its own table.');
  if (!paths.every(leadsToOneRow) || (column.via === 'any' && paths.length > 1)) {
    throw new AppError(
      'bad_request',
      `A row of ${table.className} may have several rows of ${qualifiedName(other)}. Add their count, min or max instead.`,
    );
  }
  // An enum that may come by several paths loses its type on the way.
  const isText = paths.length > 1 && source.type.kind === 'enum';
  const attribute = isText
    ? derivedAttribute(name, textType, comment)
    : copiedAttribute(name, source, comment);
  return { kind: 'join', attribute, table: other, paths, source };
}

function checkCalculated(table: Table, column: AddedColumn & { kind: 'calculated' }): CheckedColumn {
  const expression = readExpression(new Reader(column.expression, 'calculation'));
  if (expression.kind === 'attribute') {
    const source = getAttribute(table, expression.name);
    if (source.type.kind === 'blob')
      throw refusal(source, 'is a blob or file, which cannot be calculated with.');
    return { kind: 'calculated', attribute: copiedAttribute(column.name, source), expression };
  }
  checkOperand(table, expression, 'number');
  const scale = exactScale(table, expression);
  const needsDigits = nodesOf(expression).some((node) => {
    const type = node.kind === 'attribute' ? getAttribute(table, node.name).type : undefined;
    return type?.kind === 'decimal' || (type?.kind === 'integer' && type.bits === 64);
  });
  const type = needsDigits && scale <= 30 ? decimalType(scale) : doubleType;
  return {
    kind: 'calculated',
    attribute: derivedAttribute(column.name, type, column.expression),
    expression,
  };
}

function checkOperand(table: Table, expression: Expression, wanted: string): void {
  if (wanted === 'places?') {
    if (expression.kind === 'number' && /^1?\d$/.test(expression.text)) return;
    throw new AppError('bad_value', 'The places to round to must be a whole number below 20.');
  }
  if (expression.kind === 'attribute') {
    const attribute = getAttribute(table, expression.name);
    const fits = {
      number: isNumeric(attribute),
      date: isCalendar(attribute),
      text: attribute.type.kind === 'string',
    };
    if (fits[wanted as keyof typeof fits]) return;
    const hint = isCalendar(attribute)
      ? ' Use days(from, to) or seconds(from, to) for the time between two dates.'
      : '';
    throw refusal(attribute, `is of type ${attribute.declaredType}, where a ${wanted} is needed.${hint}`);
  }
  if (wanted !== 'number')
    throw new AppError('bad_value', `A number stands where a ${wanted} attribute is needed.`);
  if (expression.kind === 'number') return;
  const takes: readonly string[] = expression.kind === 'call' ? functions[expression.name] : [];
  expression.operands.forEach((operand, index) => checkOperand(table, operand, takes[index] ?? 'number'));
}

/** The decimal places of a result that involves no rounding, or Infinity. */
function exactScale(table: Table, expression: Expression): number {
  if (expression.kind === 'number')
    return /e/i.test(expression.text) ? Infinity : (expression.text.split('.')[1]?.length ?? 0);
  if (expression.kind === 'attribute') {
    const { type } = getAttribute(table, expression.name);
    return type.kind === 'float' ? Infinity : type.kind === 'decimal' ? type.scale : 0;
  }
  const [left = 0, right = 0] = expression.operands.map((operand) => exactScale(table, operand));
  if (expression.kind === 'call') return expression.name === 'abs' ? left : Infinity;
  return expression.operator === '/'
    ? Infinity
    : expression.operator === '*'
      ? left + right
      : Math.max(left, right);
}
