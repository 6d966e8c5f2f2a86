import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readSheet } from '@/testing/read-sheet';
import type { ImportOptions } from './types';

const clean = 'row_id,name,amount,day\n1,Zoë Müller,1234.5,2024-03-25\n2,5 µm – “fine”,-0.25,2024-01-02\n';
const cleanRows = [
  { row_id: 1, name: 'Zoë Müller', amount: '1234.500', day: '2024-03-25' },
  { row_id: 2, name: '5 µm – “fine”', amount: '-0.250', day: '2024-01-02' },
];

test.each<[string, string | Buffer]>([
  ['a byte-order mark', `\uFEFF${clean}`],
  ['UTF-16', iconv.encode(clean, 'utf-16le', { addBOM: true })],
  ['UTF-16 without a mark', iconv.encode(clean, 'utf-16be')],
  ['UTF-32', iconv.encode(clean, 'utf-32le', { addBOM: true })],
  ['Windows’ code page', iconv.encode(clean, 'windows-1252')],
  ['the Mac’s code page and line ends', iconv.encode(clean.replaceAll('\n', '\r'), 'macintosh')],
  ['tabs', clean.replaceAll(',', '\t')],
  ['a sep= line', `sep=|\r\n${clean.replaceAll(',', '|')}`],
  [
    'semicolons and decimal commas',
    clean.replaceAll(',', ';').replace('1234.5', '1.234,5').replace('-0.25', '−0,25'),
  ],
  ['grouped digits', clean.replace('1234.5', '"1,234.50"')],
  ['a title, and empty rows and columns', `Colony, March 2024\n\n${clean.replaceAll('\n', ',,\n,,,\n')}`],
  ['header case and spacing', clean.replace('row_id,name,amount,day', ' Row ID ,NAME,Amount*,Day')],
  ['padded cells', clean.replaceAll(',', ' ,\u00a0')],
  ['every field quoted', clean.replace(/[^,\n]+/g, '"$& "')],
  ['rows of quoted nothing', `${clean}"","","",""\n""\n`],
  ['a repeated header', clean.replace('\n2', '\nrow_id,name,amount,day\n2')],
  ['day first', clean.replace('2024-03-25', '25.03.2024').replace('2024-01-02', '2.1.2024')],
  ['month first', clean.replace('2024-03-25', '3/25/24').replace('2024-01-02', '1/2/24 0:00')],
  [
    'months by name',
    clean.replace('2024-03-25', '25-Mär-24').replace('2024-01-02', '"Tuesday, January 2nd, 2024"'),
  ],
  ['Excel’s day numbers', clean.replace('2024-03-25', '45376').replace('2024-01-02', '20240102')],
])('a file with %s gives the rows of a clean one', async (_, file) => {
  expect(await readSheet(file)).toMatchObject({ rows: cleanRows, problems: [], questions: [], missing: [] });
});

const column = (name: string, cells: string[], delimiter = '\t') =>
  [`row_id${delimiter}${name}`, ...cells.map((cell, at) => `${at}${delimiter}${cell}`)].join('\n');
const valuesOf = async (name: string, cells: string[], options?: ImportOptions, delimiter?: string) =>
  (await readSheet(column(name, cells, delimiter), options)).rows.map((row) => row[name]);

describe('what a file does not tell is asked', () => {
  test.each([
    ['dateOrder', column('day', ['01/02/2024', '03/03/2024'])],
    ['dateOrder', column('day', ['13/02/2024', '02/13/2024'])],
    ['dateOrder', column('day', ['24-03-25', '24-03-26'])],
    ['decimal', column('amount', ['1,234'])],
    ['decimal', column('amount', ['"1,234"'], ',')],
    ['decimal', column('amount', ['1.234'], ';')],
    ['decimal', column('amount', ['1,5', '1.5', '1.234'])],
    ['encoding', iconv.encode(column('name', ['Мышь']), 'windows-1251')],
    ['encoding', iconv.encode(column('name', ['Dvořák']), 'windows-1250')],
    ['encoding', iconv.encode(column('name', ['Muñoz']), 'macintosh')],
    ['encoding', iconv.encode(column('name', ['マウス']), 'shift_jis')],
    ['encoding', Buffer.concat([Buffer.from(column('name', ['Zoë', 'Zo'])), Buffer.from([0xeb])])],
  ])('%s, case %#', async (option, file) => {
    expect((await readSheet(file)).questions).toMatchObject([{ option }]);
  });

  test('and the answer settles it', async () => {
    expect(await valuesOf('day', ['01/02/2024'], { dateOrder: 'dmy' })).toEqual(['2024-02-01']);
    expect(await valuesOf('day', ['01/02/2024', '13/02/2024'], { dateOrder: 'mdy' })).toEqual([
      '2024-01-02',
      undefined,
    ]);
    expect(await valuesOf('day', ['24-03-25'], { dateOrder: 'ymd' })).toEqual(['2024-03-25']);
    expect(await valuesOf('amount', ['1,234'], { decimal: 'comma' })).toEqual(['1.234']);
    expect(await valuesOf('amount', ['1,234'], { decimal: 'point' })).toEqual(['1234.000']);
    const cyrillic = iconv.encode(column('name', ['Мышь']), 'windows-1251');
    expect((await readSheet(cyrillic, { encoding: 'windows-1251' })).rows).toEqual([
      { row_id: 0, name: 'Мышь' },
    ]);
    await expect(readSheet(cyrillic, { encoding: 'utf-8' })).rejects.toThrow('Line 2');
  });

  test('unless another row tells, however far down', async () => {
    const days = await valuesOf('day', [...Array(6000).fill('01/02/2024'), '13/02/2024']);
    expect(new Set(days)).toEqual(new Set(['2024-02-01', '2024-02-13']));
    expect(await valuesOf('amount', ['1.234', '0,5'])).toEqual(['1234.000', '0.500']);
  });
});

test('times, truth values and missing values are read as people write them', async () => {
  expect(
    await valuesOf('moment', ['3/25/2024 1:05 PM', '2024-03-25T00:30:00', '25 March 2024 12:00:01,5 am']),
  ).toEqual(['2024-03-25 13:05:00.000', '2024-03-25 00:30:00.000', '2024-03-25 00:00:01.500']);
  expect(await valuesOf('clock', ['9:05', '12:30 PM', '100:00:00'])).toEqual([
    '09:05:00',
    '12:30:00',
    '100:00:00',
  ]);
  expect(await valuesOf('flag', ['TRUE', 'no', 'NA'])).toEqual([true, false, null]);
  expect(await valuesOf('level', ['NaN', 'N/A', '1,5E-3'])).toEqual([null, null, 0.0015]);
  expect(await valuesOf('name', ['NA', 'NULL', '="007"', "'=1+1"])).toEqual(['NA', 'NULL', '007', '=1+1']);
  expect((await readSheet('"row_id","name"\n1,NA\n2,"NA"\n3,""\n')).rows.map(({ name }) => name)).toEqual([
    null,
    'NA',
    null,
  ]);
});

test.each([
  ['big', '6.48518E+17', 'shortened'],
  ['count', '1.234', 'whole number'],
  ['amount', '12%', 'needs a number'],
  ['amount', '10²', 'needs a number'],
  ['amount', '1,23,4', 'needs a number'],
  ['day', '2024-03-25 10:30', 'needs a date'],
  ['day', '30/02/2024', 'real date'],
  ['day', '2024', 'needs a date'],
  ['moment', '2024-03-25T10:30:00+02:00', 'time zone'],
])('%s refuses %s', async (name, cell, reason) => {
  expect((await readSheet(column(name, [cell]))).problems).toMatchObject([
    { row: 2, attributes: [name], message: expect.stringContaining(reason) },
  ]);
});

test('liberties taken, and a last row that looks like a total, are told', async () => {
  expect((await readSheet('name,row_id,level\na,1,n/a\nTotal,2,3\n')).notes).toEqual([
    expect.stringContaining('Row 3 looks like a summary'),
    '"n/a" in level was read as NULL.',
  ]);
});

test('of two columns with one name neither is taken, and a near name is only suggested', async () => {
  const { columns } = await readSheet('row_id,name,Name,amount (g)\n1,a,b,2\n', { ignoreExtra: false });
  expect(columns.map(({ attribute, suggestion }) => [attribute, suggestion])).toEqual([
    ['row_id', undefined],
    [null, 'name'],
    [null, 'name'],
    [null, 'amount'],
  ]);
});

test('cells without a header go by position only when the person says so', async () => {
  expect((await readSheet('1\t5\n2\t6\n')).missing).toEqual(['row_id']);
  expect((await readSheet('1\t5\n2\t6\n', { headerRow: 0 })).rows).toEqual([
    { row_id: 1, count: 5 },
    { row_id: 2, count: 6 },
  ]);
});

test('files that are empty, of another kind or too large are refused', async () => {
  await expect(readSheet('\n,,\n')).rejects.toThrow('empty');
  await expect(readSheet(Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'))).rejects.toMatchObject({
    code: 'unsupported',
  });
  await expect(readSheet(Buffer.from('d0cf11e0a1b11ae1', 'hex'))).rejects.toThrow('.xls');
  await expect(readSheet(`row_id\n${'1\n'.repeat(1_000_001)}`)).rejects.toThrow('more than a million rows');
  await expect(readSheet(`row_id\n${','.repeat(20_000)}`)).rejects.toMatchObject({ code: 'too_large' });
});
