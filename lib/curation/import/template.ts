import { strToU8, zipSync } from 'fflate';
import type { Attribute, Table } from '@/lib/catalog/types';
import { csvCell } from '@/lib/values/csv-cell';
import { isRequired, writableAttributes } from '../insert/new-row';
import { columnLetter } from './types';

function templateAttributes(table: Table): Attribute[] {
  return writableAttributes(table).filter(
    (attribute) => !attribute.autoIncrement && (attribute.type.kind !== 'blob' || isRequired(attribute)),
  );
}

/** With a byte-order mark, by which Excel knows to save it as Unicode again. */
export function csvTemplate(table: Table): string {
  return `\uFEFF${templateAttributes(table)
    .map(({ name }) => csvCell(name, true))
    .join()}\r\n`;
}

const main = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const office = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const escaped = (text: string) =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const styleIndex = { general: 0, header: 1, text: 2, date: 3, datetime: 4 };
const styles = `<styleSheet xmlns="${main}">
<numFmts><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/><numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>
<fonts><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>
<cellXfs><xf/><xf fontId="1" applyFont="1"/>${[49, 164, 165].map((id) => `<xf numFmtId="${id}" applyNumberFormat="1"/>`).join('')}</cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;

/** Columns of codes and long numbers are text, so that Excel keeps 007 and SEPT2 as they are typed. */
function styleOf({ type }: Attribute): number {
  if (type.kind === 'date' || (type.kind === 'datetime' && type.precision === 0))
    return styleIndex[type.kind];
  const isShortNumber =
    type.kind === 'float' ||
    (type.kind === 'integer' && type.bits < 64) ||
    (type.kind === 'decimal' && type.precision <= 15);
  return isShortNumber ? styleIndex.general : styleIndex.text;
}

/** A note shown when a cell is selected, and a list for an enum. Excel takes 255 characters for each. */
function guidance(attribute: Attribute, letter: string): string {
  const { type, declaredType, comment } = attribute;
  const prompt = [comment, `${declaredType}, ${isRequired(attribute) ? 'required' : 'optional'}`]
    .filter(Boolean)
    .join('; ');
  const list =
    type.kind === 'enum' && !type.options.some((option) => /[,"]/.test(option)) ? type.options.join() : '';
  const hasList = list !== '' && list.length <= 255;
  return `<dataValidation ${hasList ? 'type="list" ' : ''}allowBlank="1" showInputMessage="1" prompt="${escaped(prompt.slice(0, 255).toWellFormed())}" sqref="${letter}2:${letter}1048576">${hasList ? `<formula1>"${escaped(list)}"</formula1>` : ''}</dataValidation>`;
}

export function xlsxTemplate(table: Table): Uint8Array {
  const attributes = templateAttributes(table);
  const each = (write: (attribute: Attribute, position: number) => string) =>
    attributes.map((attribute, at) => write(attribute, at + 1)).join('');
  const relations = (...targets: [string, string][]) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${targets.map(([type, target]) => `<Relationship Id="${type}" Type="${office}/${type}" Target="${target}"/>`).join('')}</Relationships>`;
  const part = (name: string, type: string) =>
    `<Override PartName="/xl/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const parts = {
    '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${part('workbook', 'sheet.main')}${part('sheet', 'worksheet')}${part('styles', 'styles')}</Types>`,
    '_rels/.rels': relations(['officeDocument', 'xl/workbook.xml']),
    'xl/_rels/workbook.xml.rels': relations(['worksheet', 'sheet.xml'], ['styles', 'styles.xml']),
    'xl/workbook.xml': `<workbook xmlns="${main}" xmlns:r="${office}"><bookViews><workbookView/></bookViews><sheets><sheet name="Rows" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    'xl/styles.xml': styles,
    'xl/sheet.xml': `<worksheet xmlns="${main}">
<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>
<cols>${each((attribute, at) => `<col min="${at}" max="${at}" width="${Math.max(20, attribute.name.length + 3)}" customWidth="1" style="${styleOf(attribute)}"/>`)}</cols>
<sheetData><row r="1">${each(({ name }, at) => `<c r="${columnLetter(at)}1" s="${styleIndex.header}" t="inlineStr"><is><t>${escaped(name)}</t></is></c>`)}</row></sheetData>
<dataValidations>${each((attribute, at) => guidance(attribute, columnLetter(at)))}</dataValidations>
</worksheet>`,
  };
  return zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([name, xml]) => [
        name,
        strToU8(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`),
      ]),
    ),
  );
}
