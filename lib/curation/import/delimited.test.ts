import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvCell } from '@/lib/values/csv-cell';
import { readSheet } from '@/testing/read-sheet';
import { delimitedRows } from './delimited';
import { cellText } from './sheet';

const text = fc.string({ unit: fc.constantFrom(...`ab1 ,;\t"'\r\n=-@é鼠`, 'NULL', '\u00a0'), maxLength: 8 });
const seeded = { seed: 6, numRuns: 300 };
const cellsOf = (file: string, delimiter = ',') =>
  [...delimitedRows(file, delimiter)].map(({ cells }) => cells.map(cellText));

test('well-formed text is split as an independent parser splits it', () => {
  const file = fc.array(fc.array(fc.option(text), { maxLength: 4 }), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(
      file,
      fc.constantFrom(',', ';', '\t'),
      fc.constantFrom('\n', '\r\n', '\r'),
      (rows, delimiter, ending) => {
        const written = rows
          .map((cells) => ['id', ...cells].map((cell) => csvCell(cell, false)).join(delimiter))
          .join(ending);
        expect(cellsOf(written, delimiter)).toEqual(
          parse(written, { delimiter, record_delimiter: ending, relax_column_count: true }),
        );
      },
    ),
    seeded,
  );
});

test('any text, the empty string and NULL come back from an export as they were', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.option(text), { minLength: 1, maxLength: 6 }), async (names) => {
      const { rows } = await readSheet(
        `row_id,name\r\n${names.map((name, at) => `${at},${csvCell(name, true)}\r\n`).join('')}`,
      );
      expect(rows.map(({ name }) => name)).toEqual(names);
    }),
    seeded,
  ));

test('quotes inside text are kept, and one that would swallow rows is refused', () => {
  expect(cellsOf('5" probe, "a,b" ,"Big" mouse')).toEqual([['5" probe', 'a,b', '"Big" mouse']]);
  expect(() => cellsOf('a,b\n1,"open\n2,x\n3,"y"\n')).toThrow('A quote in row 2');
  expect(() => cellsOf('a,b\n1,"cut')).toThrow('A quote in row 2');
});

test('rows are numbered as a spreadsheet shows them', () => {
  expect([...delimitedRows('a\n\n"b\nc"\r\n,,\nd', ',')].map(({ number }) => number)).toEqual([1, 3, 5]);
});
