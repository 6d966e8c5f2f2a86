import { expect, test } from 'vitest';
import { readSheet, sampleTable, workbookOf } from '@/testing/read-sheet';
import { csvTemplate, xlsxTemplate } from '../template';

const text = (value: string) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value: number | string, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
const sheetOf = (name: string, cells: string[]) =>
  `<row>${text('row_id')}${text(name)}</row>${cells.map((cell, at) => `<row>${number(at)}${cell}</row>`).join('')}`;

async function read(name: string, cell: string, extra = {}) {
  const { rows, problems } = await readSheet(workbookOf({ Data: sheetOf(name, [cell]) }, extra));
  return problems[0]?.message ?? rows[0]![name];
}

test.each([
  ['day', number(45376, 1), '2024-03-25'],
  ['day', number(45376), '2024-03-25'],
  ['day', number(59, 1), '1900-02-28'],
  ['day', text('25/03/2024'), '2024-03-25'],
  ['day', '<c t="d"><v>2024-03-25T00:00:00Z</v></c>', '2024-03-25'],
  ['moment', number('44633.104166666664', 2), '2022-03-13 02:30:00.000'],
  ['moment', number('45376.999999999993', 2), '2024-03-26 00:00:00.000'],
  ['clock', number('0.37850694444444444', 3), '09:05:03'],
  ['clock', number('4.166666666666667', 3), '100:00:00'],
  ['amount', number('0.30000000000000004'), '0.300'],
  ['amount', number('1.234'), '1.234'],
  ['level', number('0.30000000000000004'), 0.1 + 0.2],
  ['level', number('0.12', 5), 0.12],
  ['count', '<c><f>1+1</f><v>2</v></c>', 2],
  ['big', text('648518346341351809'), '648518346341351809'],
  ['name', number(7, 4), '007'],
  ['name', number('1.1000000000000001'), '1.1'],
  ['name', text(' a&amp;b &#x1F42D;_x000D_c_x005F_x0041_ '), 'a&b 🐭\rc_x0041_'],
  ['name', text("'=1"), "'=1"],
  ['name', '<c s="1"/>', null],
  ['flag', '<c t="b"><v>0</v></c>', false],
])('%s from %s', async (name, cell, value) => expect(await read(name, cell)).toBe(value));

test.each([
  ['big', number('6.48518346341352E+17'), 'only 15 digits'],
  ['name', number('1234567890123450'), 'only 15 digits'],
  ['level', '<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', 'the error #DIV/0!'],
  ['level', '<c><f>1+1</f><v></v></c>', 'never calculated'],
  ['level', number(45376, 1), 'is the date'],
  ['day', number(45376.5, 2), 'needs a date'],
  ['day', number(60, 1), 'needs a date'],
  ['moment', number(0.5, 3), 'needs a date and time'],
])('%s refuses %s', async (name, cell, reason) => expect(await read(name, cell)).toContain(reason));

test('dates count from 1904 where the workbook says so', async () => {
  expect(await read('day', number(43914, 1), { properties: '<workbookPr date1904="1"/>' })).toBe(
    '2024-03-25',
  );
});

test('shared text is joined from its runs, without reading aids', async () => {
  const strings =
    '<si><r><t>M</t></r><r><rPr><b/></rPr><t xml:space="preserve"> 1</t></r><rPh><t>x</t></rPh></si>';
  expect(await read('name', '<c t="s"><v>0</v></c>', { strings })).toBe('M 1');
});

test('cells keep their column and rows their number across gaps', async () => {
  const at = (reference: string, cell: string) => cell.replace('<c ', `<c r="${reference}" `);
  const rows = `<row r="3">${at('B3', text('row_id'))}${at('D3', text('count'))}</row><row r="9">${at('B9', number(1))}${at('D9', text('x'))}</row>`;
  expect((await readSheet(workbookOf({ Data: rows }))).problems).toMatchObject([
    { row: 9, attributes: ['count'] },
  ]);
});

test('the sheet that fits is taken, and a tie is asked about', async () => {
  const [notes, data] = [
    `<row>${text('Read me')}</row><row>${text('first')}</row>`,
    sheetOf('count', [number(5)]),
  ];
  expect(await readSheet(workbookOf({ Notes: notes, Data: data }))).toMatchObject({
    rows: [{ count: 5 }],
    questions: [],
  });
  const two = workbookOf({ May: data, June: sheetOf('count', [number(6)]) });
  expect((await readSheet(two)).questions).toMatchObject([{ option: 'sheet' }]);
  expect(await readSheet(two, { sheet: 'June' })).toMatchObject({ rows: [{ count: 6 }], questions: [] });
});

test('a workbook that is cut short or inflates too far is refused', async () => {
  const whole = workbookOf({ Data: sheetOf('count', [number(5)]) });
  await expect(readSheet(whole.subarray(0, whole.length - 40))).rejects.toMatchObject({ code: 'damaged' });

  const bomb = Buffer.from(workbookOf({ Data: ' '.repeat(34 * 2 ** 20) }));
  await expect(readSheet(bomb)).rejects.toThrow('unpacks to 34 MB');
  // The same, with a directory that understates the size.
  bomb.writeUInt32LE(1000, bomb.lastIndexOf('PK\x01\x02') + 24);
  await expect(readSheet(bomb)).rejects.toThrow('too many bytes');
});

test('the templates have a column for every attribute', async () => {
  for (const template of [csvTemplate(sampleTable), xlsxTemplate(sampleTable)]) {
    const { columns } = await readSheet(template);
    expect(columns.map(({ attribute }) => attribute)).toEqual(sampleTable.attributes.map(({ name }) => name));
  }
});
