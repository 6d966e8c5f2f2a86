import { AppError } from '@/lib/errors';
import { mostColumns, mostLines, tooManyRows, type Cell, type SheetRow } from './sheet';

const [quote, space, lineFeed, carriageReturn] = [34, 32, 10, 13];

/**
 * The rows of CSV-like text that are not blank. Written here because an import has to know which fields were
 * quoted, and has to take `5" probe` as it is while refusing a stray quote that would swallow the rows after it.
 */
export function* delimitedRows(text: string, delimiter: string): Generator<SheetRow> {
  const separator = delimiter.charCodeAt(0);
  const endsField = (at: number) => {
    const code = text.charCodeAt(at);
    return code === separator || code === lineFeed || code === carriageReturn || at >= text.length;
  };
  const afterSpaces = (at: number) => {
    while (text.charCodeAt(at) === space) at++;
    return at;
  };
  let at = 0;

  function quotedField(open: number, row: number): Cell | undefined {
    let close = text.indexOf('"', open + 1);
    while (close !== -1 && text.charCodeAt(close + 1) === quote) close = text.indexOf('"', close + 2);
    const inside = text.slice(open + 1, close);
    if (close !== -1 && endsField(afterSpaces(close + 1))) {
      at = afterSpaces(close + 1);
      return { kind: 'exact', text: inside.replaceAll('""', '"') };
    }
    // Text that merely begins with a quoted word, as a spreadsheet copies it.
    if (close !== -1 && !/[\r\n]/.test(inside) && !inside.includes(delimiter)) return undefined;
    throw new AppError(
      'damaged',
      `A quote in row ${row} is not closed where its cell ends: ${text.slice(open, open + 30).split(/[\r\n]/)[0]}`,
    );
  }

  function plainField(): string {
    const start = at;
    while (!endsField(at)) at++;
    return text.slice(start, at).trim();
  }

  for (let number = 1; at < text.length; number++) {
    if (number > mostLines) throw tooManyRows();
    const cells: Cell[] = [];
    do {
      const first = afterSpaces(at);
      cells.push((text.charCodeAt(first) === quote && quotedField(first, number)) || plainField());
      if (cells.length > mostColumns)
        throw new AppError('too_large', `Row ${number} has more than ${mostColumns} cells.`);
    } while (text.charCodeAt(at++) === separator);
    if (text.charCodeAt(at - 1) === carriageReturn && text.charCodeAt(at) === lineFeed) at++;
    if (cells.some(Boolean)) yield { number, cells };
  }
}
