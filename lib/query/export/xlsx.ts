import { once } from 'node:events';
import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { Attribute } from '@/lib/catalog/types';
import type { Value } from '@/lib/values/types';
import type { ResultColumn } from '../source';

/** Excel's own limits. A sheet's first row is its header. */
export const longestCell = 32_767;
const rowsPerSheet = 1_048_575;
const digitsKept = 15;

const prologue = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const schemas = 'http://schemas.openxmlformats.org';
const main = `xmlns="${schemas}/spreadsheetml/2006/main"`;
const relationships = `${schemas}/officeDocument/2006/relationships`;

/** Style 1 is the header. Style 2 keeps text from turning into a formula when its cell is edited. */
const styles = `<styleSheet ${main}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="3"><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1" quotePrefix="1"/><xf xfId="0" quotePrefix="1"/></cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** XML cannot hold most control characters, so a workbook spells them `_x0001_`, and that spelling likewise. */
function escaped(text: string): string {
  return text.replace(
    /[&<>"\r\uFFFE\uFFFF]|[^\t\n -\uFFFF]|_(?=x[0-9a-fA-F]{4}_)/g,
    (found) => entities[found] ?? `_x${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

function columnLetters(index: number): string {
  return (
    (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26))
  );
}

const textCell = (place: string, text: string, style: string): string =>
  `<c r="${place}" t="inlineStr"${style}><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;

/** A number that Excel would round is written as text, as are dates and times, which it would reinterpret. */
function cell(place: string, { type }: Attribute, value: Value | undefined): string {
  if (value === null || value === undefined || typeof value === 'object') return '';
  if (typeof value === 'boolean') return `<c r="${place}" t="b"><v>${Number(value)}</v></c>`;
  const isShortNumber =
    (type.kind === 'integer' || type.kind === 'decimal') &&
    Number.isFinite(Number(value)) &&
    String(value).replace(/^[-0.]+|\./g, '').length <= digitsKept;
  if (typeof value === 'number' || isShortNumber) return `<c r="${place}"><v>${value}</v></c>`;
  return textCell(place, value, /^[=+\-@]/.test(value) ? ' s="2"' : '');
}

function otherParts(names: string[]): Record<string, string> {
  const each = (part: (number: number, name: string) => string): string =>
    names.map((name, at) => part(at + 1, name)).join('');
  const relations = (inner: string): string =>
    `<Relationships xmlns="${schemas}/package/2006/relationships">${inner}</Relationships>`;
  const relation = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="${relationships}/${type}" Target="${target}"/>`;
  const typed = (part: string, type: string): string =>
    `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const overrides =
    typed('workbook', 'sheet.main') +
    typed('styles', 'styles') +
    each((n) => typed(`worksheets/sheet${n}`, 'worksheet'));
  const sheets = each((n, name) => `<sheet name="${escaped(name)}" sheetId="${n}" r:id="sheet${n}"/>`);
  return {
    '[Content_Types].xml': `<Types xmlns="${schemas}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${overrides}</Types>`,
    '_rels/.rels': relations(relation('book', 'officeDocument', 'xl/workbook.xml')),
    // By the name of the program, our import knows that spaces and empty strings are meant.
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relationships}"><fileVersion appName="Pipedeck"/><sheets>${sheets}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(
      relation('styles', 'styles', 'styles.xml') +
        each((n) => relation(`sheet${n}`, 'worksheet', `worksheets/sheet${n}.xml`)),
    ),
    'xl/styles.xml': styles,
  };
}

/** A workbook, written as its rows arrive. Rows that a sheet cannot hold go on in the next. */
export async function* workbook(
  title: string,
  columns: ResultColumn[],
  batches: AsyncIterable<Value[][]>,
  sheetRows = rowsPerSheet,
): AsyncGenerator<Uint8Array> {
  const source = batches[Symbol.asyncIterator]();
  const letters = columns.map((_, index) => columnLetters(index));
  let waiting: Value[][] = [];
  const hasMore = async (): Promise<boolean> => {
    while (waiting.length === 0) {
      const next = await source.next();
      if (next.done) return false;
      waiting = next.value;
    }
    return true;
  };

  async function* sheet(): AsyncGenerator<Buffer> {
    const frozen =
      '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>';
    const header = columns.map(({ name }, at) => textCell(`${letters[at]}1`, name, ' s="1"')).join('');
    const layout = `${frozen}<sheetFormatPr defaultColWidth="18" defaultRowHeight="15"/>`;
    yield Buffer.from(`${prologue}<worksheet ${main}>${layout}<sheetData><row r="1">${header}</row>`);
    for (let written = 0; written < sheetRows && (await hasMore());) {
      const lines = waiting.splice(0, sheetRows - written).map((values) => {
        const row = ++written + 1;
        const cells = columns.map(({ attribute }, at) => cell(`${letters[at]}${row}`, attribute, values[at]));
        return `<row r="${row}">${cells.join('')}</row>`;
      });
      yield Buffer.from(lines.join(''));
    }
    yield Buffer.from('</sheetData></worksheet>');
  }

  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const name = title
    .replace(/[\\/?*[\]:'\p{Cc}]/gu, '_')
    .slice(0, 26)
    .toWellFormed();
  async function fill(): Promise<void> {
    const names: string[] = [];
    do {
      names.push(names.length === 0 ? name : `${name} ${names.length + 1}`);
      const content = Readable.from(sheet(), { objectMode: false });
      zip.addReadStream(content, `xl/worksheets/sheet${names.length}.xml`, { compressionLevel: 1 });
      await once(content, 'end');
    } while (await hasMore());
    for (const [path, xml] of Object.entries(otherParts(names)))
      zip.addBuffer(Buffer.from(prologue + xml), path);
    zip.end();
  }

  zip.on('error', (error: Error) => output.destroy(error));
  fill().catch((error: unknown) => output.destroy(error as Error));
  try {
    yield* output;
  } finally {
    await source.return?.();
  }
}
