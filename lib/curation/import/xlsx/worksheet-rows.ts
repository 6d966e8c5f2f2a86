import { AppError } from '@/lib/errors';
import { mostColumns, mostLines, tooManyRows, type Cell, type SheetRow } from '../sheet';
import { damagedWorkbook, type Archive } from './archive';
import { unescapeText, type Workbook } from './workbook';

const longestCell = 2 ** 22;

interface RawCell {
  type: string;
  style: number;
  /** Undefined when the cell has no element for it. */
  text?: string;
  hasFormula: boolean;
}

export interface Layout {
  hiddenRows: number;
  /** The first range of merged cells that spans several rows, and its last row. */
  merged?: { range: string; lastRow: number };
}

function cellOf(
  { type, style, text, hasFormula }: RawCell,
  { strings, styles, from1904, isOurs }: Workbook,
): Cell | undefined {
  const asText = (value: string): Cell => (isOurs ? { kind: 'exact', text: value } : value.trim());
  if (hasFormula && (text === undefined || (text === '' && type !== 'str')))
    return {
      kind: 'error',
      text: '=…',
      reason: 'is a formula that was never calculated. Open the workbook in a spreadsheet, and save it',
    };
  if (text === undefined) return undefined;
  if (type === 'inlineStr' || type === 'str') return asText(unescapeText(text));
  if (text === '') return undefined;
  if (type === 'e') return { kind: 'error', text, reason: `shows the error ${text}` };
  if (type === 'b') return String(text === '1' || text === 'true');
  if (type === 'd') return text.replace('T', ' ').replace(/Z$/, '').trim();
  if (type === 's') {
    const shared = strings[Number(text)];
    if (shared === undefined) throw damagedWorkbook('a cell refers to text that is missing');
    return asText(shared);
  }
  if (!Number.isFinite(Number(text)))
    return { kind: 'error', text, reason: `holds ${text}, which is no number` };
  const format = styles[style];
  if (typeof format === 'string')
    return { kind: 'date', serial: Number(text), isTime: format === 'time', from1904 };
  return { kind: 'number', text: String(Number(text)), digits: format, from1904 };
}

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++)
    column = column * 26 + (reference.charCodeAt(at) & 31);
  return column;
}

/** The rows that are not blank, in batches, as the sheet is inflated. `layout` is filled in on the way. */
export async function* worksheetRows(
  archive: Archive,
  workbook: Workbook,
  path: string,
  rowsPerBatch: number,
  layout: Layout,
): AsyncIterable<SheetRow[]> {
  let batch: SheetRow[] = [];
  let row: SheetRow = { number: 0, cells: [] };
  let cell: RawCell = { type: 'n', style: 0, hasFormula: false };
  let column = 0;
  let isHidden = false;
  let inValue = false;
  let inPhonetic = false;
  layout.hiddenRows = 0;

  const pieces = archive.walk(path, {
    open(name, attributes) {
      if (name === 'c') {
        column = attributes.r ? columnOf(attributes.r) : column + 1;
        if (column < 1 || column > mostColumns)
          throw damagedWorkbook(`row ${row.number} has a cell outside the sheet`);
        cell = { type: attributes.t ?? 'n', style: Number(attributes.s ?? 0), hasFormula: false };
      } else if (name === 'v' || (name === 't' && !inPhonetic)) {
        inValue = true;
        cell.text ??= '';
      } else if (name === 'row') {
        const number = Number(attributes.r ?? row.number + 1);
        if (!(number > row.number)) throw damagedWorkbook('its rows are out of order');
        if (number > mostLines) throw tooManyRows();
        row = { number, cells: [] };
        column = 0;
        isHidden = attributes.hidden === '1' || attributes.hidden === 'true';
      } else if (name === 'f') cell.hasFormula = true;
      else if (name === 'rPh') inPhonetic = true;
      else if (name === 'mergeCell') {
        const [first = 0, lastRow = 0] = attributes.ref?.match(/\d+/g)?.map(Number) ?? [];
        if (lastRow > first && lastRow > (layout.merged?.lastRow ?? 0))
          layout.merged = { range: attributes.ref!, lastRow };
      }
    },
    text(text) {
      if (inValue && (cell.text += text).length > longestCell)
        throw new AppError('too_large', `A cell in row ${row.number} is over 4 MB long.`);
    },
    close(name) {
      inValue = false;
      if (name === 'c') {
        const value = cellOf(cell, workbook);
        if (value) row.cells[column - 1] = value;
      } else if (name === 'row' && row.cells.some(Boolean)) {
        batch.push(row);
        if (isHidden) layout.hiddenRows++;
      } else if (name === 'rPh') inPhonetic = false;
    },
  });
  try {
    while (!(await pieces.next()).done) {
      if (batch.length < rowsPerBatch) continue;
      yield batch;
      batch = [];
    }
  } finally {
    await pieces.return();
  }
  if (batch.length > 0) yield batch;
}
