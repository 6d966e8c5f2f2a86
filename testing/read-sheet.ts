import { strToU8, zipSync } from 'fflate';
import type { AttributeType, Table } from '@/lib/catalog/types';
import { openSheet } from '@/lib/curation/import/open-sheet';
import { createRowReader } from '@/lib/curation/import/row-reader';
import { surveySheet } from '@/lib/curation/import/survey';
import type { ImportOptions } from '@/lib/curation/import/types';
import type { Problem } from '@/lib/curation/problems';
import { sketchCatalog } from './sketch';

const types: Record<string, AttributeType> = {
  row_id: { kind: 'integer', bits: 32, unsigned: false },
  count: { kind: 'integer', bits: 32, unsigned: false },
  big: { kind: 'integer', bits: 64, unsigned: false },
  amount: { kind: 'decimal', precision: 10, scale: 3, unsigned: false },
  level: { kind: 'float', bits: 64, unsigned: false, precision: null, scale: null },
  name: { kind: 'string', length: 100, form: 'varchar', charset: null, collation: null },
  day: { kind: 'date' },
  moment: { kind: 'datetime', precision: 3 },
  clock: { kind: 'time', precision: 0 },
  flag: { kind: 'boolean' },
};

const sketch = sketchCatalog([{ id: 'lab.sample', key: ['row_id'], rest: Object.keys(types).slice(1) }])
  .tables['lab.sample']!;

/** Its key is `row_id`, and its other attributes are nullable. */
export const sampleTable: Table = {
  ...sketch,
  attributes: sketch.attributes.map((attribute) => ({
    ...attribute,
    type: types[attribute.name]!,
    nullable: !attribute.inKey,
  })),
};

/** Reads a file for `sampleTable` as far as can be done without a database. A row has the file's columns only. */
export async function readSheet(file: string | Uint8Array, options: ImportOptions = {}) {
  const sheet = await openSheet(Buffer.from(file as string), sampleTable, options);
  const survey = await surveySheet(sheet, sampleTable, options, () => undefined);
  const reader = createRowReader(sampleTable, sheet.source, survey, options);
  const problems: Problem[] = [];
  const rows = [];
  for await (const batch of survey.batches()) {
    for (const row of batch) {
      const { values } = reader.read(row, problems);
      rows.push(Object.fromEntries(reader.given.map(({ name }) => [name, values[name]])));
    }
  }
  return { ...survey, rows, problems, notes: [...survey.notes, ...reader.notes()] };
}

/** A workbook from the XML of its sheets' rows. Styles 1 to 5 are a date, a datetime, a duration, `000` and a percentage. */
export function workbookOf(
  sheets: Record<string, string>,
  { strings = '', properties = '' } = {},
): Uint8Array {
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const each = (write: (name: string, at: number) => string) => Object.keys(sheets).map(write).join('');
  const formats = ['dd/mm/yyyy\\ hh:mm', '[h]:mm:ss', '000'].map(
    (code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${code}"/>`,
  );
  const parts = {
    'xl/workbook.xml': `<workbook>${properties}<sheets>${each((name, at) => `<sheet name="${name}" r:id="s${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, at) => `<Relationship Id="s${at}" Type="${type}/worksheet" Target="s${at}.xml"/>`)}
      <Relationship Id="a" Type="${type}/styles" Target="/xl/styles.xml"/><Relationship Id="b" Type="${type}/sharedStrings" Target="text.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${formats.join('')}</numFmts><cellXfs>${[0, 14, 164, 165, 166, 9].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    'xl/text.xml': `<sst>${strings}</sst>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, at) => [
        `xl/s${at}.xml`,
        `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
    level: 1,
  });
}
