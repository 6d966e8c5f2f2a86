import { AppError } from '@/lib/errors';
import { csvCell } from '@/lib/values/csv-cell';
import { sequenceOf, simplified } from './access';
import { asNumbers } from './numbers';
import { plainJson } from './plain-json';
import { countOf, longAxes } from './shape';
import { entriesOf } from './sparse';
import { tableOf, type Tabular } from './table';
import { scalarOf, scalarText, typeText } from './text';
import type { Value } from './types';

function cellOf(value: Value): string {
  const single = scalarOf(value);
  if (!single) return csvCell([...plainJson(value)].join(''), true);
  const { scalar, dtype } = single;
  const isText = scalar.kind === 'str' || (scalar.kind === 'decimal' && Number.isNaN(Number(scalar.value)));
  return csvCell(scalar.kind === 'none' ? null : scalarText(scalar, dtype), isText);
}

function csvTable(value: Value): Pick<Tabular, 'rowCount' | 'columnCount' | 'fields' | 'cell'> | null {
  const simple = simplified(value);
  if (simple.kind === 'sparse') return tableOf(entriesOf(simple));
  if (longAxes(asNumbers(value)?.shape ?? []).length > 2) return null;
  const list = sequenceOf(simple);
  return (
    tableOf(value) ?? (list && { rowCount: countOf(list.shape), columnCount: 1, fields: null, cell: list.at })
  );
}

export function fitsCsv(value: Value): boolean {
  return csvTable(value) !== null;
}

/** A vector as one column, a matrix as it stands, and records under a header. */
export function* csvOf(value: Value): Generator<string> {
  const table = csvTable(value);
  if (!table)
    throw new AppError('unsupported', `CSV holds a vector, matrix or table, and this is ${typeText(value)}.`);
  if (table.fields) yield `${table.fields.map((field) => csvCell(field, true)).join(',')}\r\n`;
  for (let row = 0; row < table.rowCount; row++) {
    for (let column = 0; column < table.columnCount; column++) {
      yield (column ? ',' : '') + cellOf(table.cell(row, column));
    }
    yield '\r\n';
  }
}
