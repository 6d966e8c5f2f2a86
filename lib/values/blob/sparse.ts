import { elementOf, widthOf } from './elements';
import { float64Array } from './access';
import { countOf } from './shape';
import type { NumericArray, RecordArray, SparseMatrix } from './types';

const maxDenseElements = 2 ** 24;

/** The same matrix with its zeros written out; null if they are too many. */
export function denseOf(matrix: SparseMatrix): NumericArray | null {
  const { shape, values, columnStarts, rowIndices } = matrix;
  if (countOf(shape) > maxDenseElements) return null;
  const width = widthOf(values.dtype);
  const room = () => new Uint8Array(countOf(shape) * width);
  const dense = { ...values, shape, real: room(), imaginary: values.imaginary && room() };
  for (let column = 0; column < shape[1]; column++) {
    for (let entry = columnStarts[column]!; entry < columnStarts[column + 1]!; entry++) {
      const { real, imaginary } = elementOf(values, entry);
      const at = (column * shape[0] + rowIndices[entry]!) * width;
      dense.real.set(real, at);
      if (imaginary) dense.imaginary?.set(imaginary, at);
    }
  }
  return dense;
}

/** The stored entries as a table of row, column and value. */
export function entriesOf({ values, columnStarts, rowIndices }: SparseMatrix): RecordArray {
  const columns = new Float64Array(rowIndices.length);
  columnStarts.forEach((start, column) => columns.fill(column, start, columnStarts[column + 1] ?? start));
  const { shape } = values;
  return {
    kind: 'records',
    shape,
    fields: ['row', 'column', 'value'],
    columns: [float64Array(rowIndices, shape), float64Array(columns, shape), values],
  };
}
