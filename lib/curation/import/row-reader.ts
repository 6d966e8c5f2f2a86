import { getAttribute } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { AppError, isAppError } from '@/lib/errors';
import { parseValue } from '@/lib/values/parse';
import { isRequired, setValue, writableAttributes, type NewRow } from '../insert/new-row';
import type { Problem } from '../problems';
import { readCell, type Reading } from './read-cell';
import { isBlankCell, type SheetRow } from './sheet';
import type { Survey } from './survey';
import type { ImportOptions, Source } from './types';

export type RowReader = ReturnType<typeof createRowReader>;

/** Turns rows of cells into rows of values, without the database. */
export function createRowReader(table: Table, source: Source, survey: Survey, options: ImportOptions) {
  const notes = new Map<string, string>();
  const readings = survey.columns.flatMap(({ position, attribute: name }) => {
    if (name === null) return [];
    const reading: Reading = {
      attribute: getAttribute(table, name),
      convention: survey.conventions.get(name) ?? {},
      isText: source.format === 'text',
      quotesAll: survey.quotesAll,
      blankAsEmpty: options.blankAsEmpty ?? false,
      note: (kind, text) => void (notes.has(`${kind} ${name}`) || notes.set(`${kind} ${name}`, text())),
    };
    return [{ at: position - 1, reading }];
  });
  const inColumns = readings.map(({ reading }) => reading.attribute);
  const shared = Object.entries(options.values ?? {}).map(([name, input]) => {
    const attribute = getAttribute(table, name);
    if (attribute.generated || inColumns.includes(attribute)) {
      const reason = attribute.generated ? 'is worked out by the database' : 'has a column in the file';
      throw new AppError('bad_request', `${name} ${reason}, and cannot have one value for every row.`);
    }
    return { attribute, value: parseValue(attribute, input) };
  });
  const given = [...inColumns, ...shared.map(({ attribute }) => attribute)];
  const absent = writableAttributes(table).filter((attribute) => !given.includes(attribute));
  const lacking = absent.filter(isRequired).map(({ name }) => name);

  return {
    /** The attributes that have a column, or one value for every row. */
    given,
    notes: () => [...notes.values()],

    /** Adds to `problems`. A value that is at fault is left out of the row. */
    read({ number, cells }: SheetRow, problems: Problem[]): NewRow {
      const row: NewRow = { number, values: {} };
      if (cells.length > survey.width && !cells.slice(survey.width).every(isBlankCell)) {
        const message = `This row has more cells than the header. Text with a ${source.delimiter} in it needs quotes around it.`;
        problems.push({ code: 'bad_value', message, attributes: [], row: number });
      }
      for (const { at, reading } of readings) {
        try {
          const problem = setValue(row, reading.attribute, readCell(cells[at], reading));
          if (problem) problems.push(problem);
        } catch (error) {
          if (!isAppError(error)) throw error;
          row.values[reading.attribute.name] = undefined;
          problems.push({
            code: error.code,
            message: error.message,
            attributes: [reading.attribute.name],
            row: number,
          });
        }
      }
      for (const { attribute, value } of shared) row.values[attribute.name] = value;
      for (const attribute of absent) {
        if (isRequired(attribute)) row.values[attribute.name] = undefined;
        else setValue(row, attribute, undefined);
      }
      return row;
    },

    /** A file that only updates may lack columns which a new row needs. */
    incomplete({ number }: NewRow): Problem | undefined {
      if (lacking.length === 0) return undefined;
      return {
        code: 'bad_value',
        message: `This row is new, and the file has no column for ${lacking.join(', ')}.`,
        attributes: [],
        row: number,
      };
    },
  };
}
