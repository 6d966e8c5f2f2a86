import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAttribute } from '@/lib/catalog/attributes';
import { printDigits, readDigits, shortestFloat32 } from './decimal';
import { parseValue } from './parse';

const attribute = (type, changes = {}) =>
  readAttribute(
    {
      name: 'a',
      type,
      serverType: type,
      nullable: false,
      default: null,
      autoIncrement: false,
      generated: false,
      comment: '',
      charset: 'utf8mb4',
      collation: null,
      ...changes,
    },
    false,
    null,
  );

test.each([
  ['int', ' +007 ', 7],
  ['int', '1e3', 1000],
  ['tinyint', 'TRUE', 1],
  ['bigint', 12, '12'],
  ['decimal(4,3)', '.25', '0.250'],
  ['decimal(4,3)', '-0.0000', '0.000'],
  ['float', '0.10000000149', 0.1],
  ['date', '2024-2-9', '2024-02-09'],
  ['time', '9:05', '09:05:00'],
  ['time(3)', '-0:30:00.5', '-00:30:00.500'],
  ['datetime', '2024-03-05T07:08', '2024-03-05 07:08:00'],
  ['datetime', '2024-03-05', '2024-03-05 00:00:00'],
  ["enum('F','M')", ' f', 'F'],
  ["enum('it''s','a\\\\b')", "it's", "it's"],
  ["enum('it''s','a\\\\b')", 'a\\b', 'a\\b'],
  ['varchar(3)', ' a ', ' a '],
  ['varchar(2)', '😀😀', '😀😀'],
  ['uuid', 'F47AC10B58CC4372A5670E02B2C3D479', 'f47ac10b-58cc-4372-a567-0e02b2c3d479'],
  ['json', '{"id": 648518346341351809}', '{"id": 648518346341351809}'],
])('%s reads %j as %j', (type, input, value) => {
  expect(parseValue(attribute(type), input)).toBe(value);
});

test.each([
  ['int', null, 'needs a value'],
  ['int', '', 'needs a whole number'],
  ['int', '2.5', 'needs a whole number'],
  ['int', '0x10', 'needs a whole number'],
  ['int', [1], 'not a list'],
  ['tinyint unsigned', '256', 'between 0 and 255'],
  ['bigint', 2 ** 60, 'may have been rounded'],
  ['decimal(2,2)', '1.1', 'between -0.99 and 0.99'],
  ['decimal(4,1)', '1.25', 'would be rounded'],
  ['decimal(4,1)', '1e999999999', 'needs a number'],
  ['float', '1e39', 'too large'],
  ['float', '1e-50', 'too close to zero'],
  ['double', 'NaN', 'only finite'],
  ['date', '2023-02-29', 'there is no 2023-02-29'],
  ['date', '0000-00-00', 'real date'],
  ['date', '01/02/2024', 'YYYY-MM-DD'],
  ['time', '839:00:00', 'between'],
  ['datetime', '2024-03-05 07:08:09.5', 'would be rounded'],
  ['datetime', '2024-03-05T07:08:09Z', 'without a time zone'],
  ['year', '24', 'four digits'],
  ["enum('F','M')", 1, 'one of "F", "M"'],
  ['varchar(3)', 'abcd', 'at most 3 characters'],
  ['tinytext', 'é'.repeat(128), 'at most 255 bytes'],
  ['json', '{a: 1}', 'valid JSON'],
])('%s refuses %j', (type, input, problem) => {
  expect(() => parseValue(attribute(type), input)).toThrow(problem);
});

test('a character that the column lacks is named', () => {
  expect(parseValue(attribute('varchar(9)', { charset: 'latin1' }), 'é€')).toBe('é€');
  expect(() => parseValue(attribute('varchar(9)', { charset: 'latin1' }), 'aΩ')).toThrow('"Ω"');
  expect(() => parseValue(attribute('varchar(9)', { charset: 'utf8mb3' }), '😀')).toThrow('"😀"');
});

test('a comparison may use a value that the attribute could not hold', () => {
  expect(parseValue(attribute('tinyint'), '1000', 'compare')).toBe(1000);
  expect(parseValue(attribute('int'), '2.5', 'compare')).toBe('2.5');
  expect(parseValue(attribute('decimal(2,1)'), '0.25', 'compare')).toBe('0.25');
  expect(parseValue(attribute('date'), '0000-00-00', 'compare')).toBe('0000-00-00');
});

test('digits and 32-bit floats lose nothing', () => {
  const finite = { noNaN: true, noDefaultInfinity: true };
  fc.assert(
    fc.property(fc.double(finite), fc.float(finite), (double, float) => {
      expect(Number(printDigits(readDigits(String(double))))).toBe(double + 0);
      expect(Math.fround(shortestFloat32(float))).toBe(float + 0);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('any text gives a value that reads as itself, or a clear refusal', () => {
  const types = [
    'int',
    'bigint',
    'float',
    'decimal(6,2)',
    'date',
    'time(2)',
    'datetime(3)',
    'year',
    'uuid',
    'binary(2)',
  ];
  const text = fc.string({ unit: fc.constantFrom(...'0123456789012-:. eTx+'), maxLength: 12 });
  fc.assert(
    fc.property(fc.constantFrom(...types), text, (type, input) => {
      let value;
      try {
        value = parseValue(attribute(type), input);
      } catch (error) {
        return void expect(error.code).toBe('bad_value');
      }
      expect(parseValue(attribute(type), value)).toBe(value);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
