import { AppError } from '@/lib/errors';
import { elementReader, sequenceOf, simplified } from './access';
import { elementOf } from './elements';
import { asNumbers } from './numbers';
import { pathBelow } from './path';
import { countOf, longAxes, stridesOf } from './shape';
import { defaultPlaneAxes, sliceOffset, type Slice } from './slice';
import { entriesOf } from './sparse';
import { inlineText, scalarOf, typeText } from './text';
import { indexLabel, namesOf } from './tree';
import type { NumericArray, Value } from './types';
import type { Cells } from './views';

/** A value in rows and columns, for the viewer and for CSV. */
export interface Tabular {
  rowCount: number;
  columnCount: number;
  /** The columns' names; null where they only have numbers. */
  fields: string[] | null;
  rowLabel(row: number): string;
  cell(row: number, column: number): Value;
  /** The steps that lead to a column or, with `row`, to a cell; null if none do. */
  steps(column: number, row?: number): string[] | null;
}

export function tableOf(given: Value, slice: Slice = {}): Tabular | null {
  const value = simplified(given);
  const numbers = asNumbers(value);
  if (numbers) return numberTable(numbers, slice);
  if (value.kind === 'sparse') return { ...tableOf(entriesOf(value))!, steps: () => null };
  const sequence = sequenceOf(value);
  if (!sequence) return null;
  const count = countOf(sequence.shape);
  const fields = 'fields' in value ? value.fields : sharedKeys(count, sequence.at);
  if (fields) {
    const readers = value.kind === 'records' ? value.columns.map(elementReader) : null;
    const entries = (row: number) =>
      (simplified(sequence.at(row)) as Extract<Value, { kind: 'dict' }>).entries;
    return {
      rowCount: count,
      columnCount: fields.length,
      fields,
      rowLabel: (row) => indexLabel(sequence.shape, row).slice(1, -1),
      cell: (row, column) => (readers ? readers[column]!(row) : entries(row)[column]![1]),
      steps: (column, row) => (row === undefined ? [fields[column]!] : [String(row), fields[column]!]),
    };
  }
  const long = longAxes(sequence.shape);
  if (long.length > 2 || !('shape' in value)) return null;
  const columnCount = long.length === 2 ? sequence.shape[long[1]!]! : 1;
  return {
    rowCount: count / columnCount,
    columnCount,
    fields: null,
    rowLabel: String,
    cell: (row, column) => sequence.at(row * columnCount + column),
    steps: (column, row) => (row === undefined ? null : [String(row * columnCount + column)]),
  };
}

/** The keys of a list of dicts, if all have the same. */
function sharedKeys(count: number, at: (position: number) => Value): string[] | null {
  let names: string[] | null = null;
  for (let position = 0; position < count; position++) {
    const item = simplified(at(position));
    const own = item.kind === 'dict' ? namesOf(item) : [];
    names ??= own;
    if (!own.length || own.length !== names.length || own.some((name, index) => name !== names![index]))
      return null;
  }
  return names;
}

function numberTable(array: NumericArray, slice: Slice): Tabular {
  const { shape } = array;
  const common = { fields: null, rowLabel: String, steps: () => null };
  if (longAxes(shape).length < 2 || !countOf(shape)) {
    return { ...common, rowCount: countOf(shape), columnCount: 1, cell: (row) => elementOf(array, row) };
  }
  const strides = stridesOf(shape, array.order);
  const [down = 0, across = 1] = slice.axes ?? defaultPlaneAxes(shape);
  const offset = sliceOffset(shape, strides, [down, across], slice.at);
  return {
    ...common,
    rowCount: shape[down]!,
    columnCount: shape[across]!,
    cell: (row, column) => elementOf(array, offset + row * strides[down]! + column * strides[across]!),
  };
}

export interface CellsRequest extends Slice {
  rows?: [number, number];
  columns?: [number, number];
}

const maxRows = 200;
const maxColumns = 50;

function indices(count: number, most: number, [start, end]: [number, number] = [0, most]): number[] {
  return Array.from(
    { length: Math.max(0, Math.min(count, end, start + most) - start) },
    (_, step) => start + step,
  );
}

export function cellsOf(value: Value, path: string, request: CellsRequest): Cells {
  const table = tableOf(value, request);
  if (!table) throw new AppError('unsupported', `There are no rows and columns in ${typeText(value)}.`);
  const columns = indices(table.columnCount, maxColumns, request.columns);
  const pathOf = (column: number, row?: number) => table.steps(column, row)?.reduce(pathBelow, path);
  const cell = (row: number, column: number) => {
    const item = table.cell(row, column);
    const scalar = scalarOf(item)?.scalar;
    const text =
      scalar?.kind === 'str' && /^.{1,80}$/.test(scalar.value) ? scalar.value : inlineText(item, 60);
    return { text, path: scalar && !text.includes('…') ? undefined : pathOf(column, row) };
  };
  return {
    rowCount: table.rowCount,
    columnCount: table.columnCount,
    columns: columns.map((column) => ({
      label: table.fields?.[column] ?? (table.columnCount > 1 ? String(column) : 'value'),
      path: pathOf(column),
    })),
    rows: indices(table.rowCount, maxRows, request.rows).map((row) => ({
      label: table.rowLabel(row),
      cells: columns.map((column) => cell(row, column)),
    })),
  };
}
