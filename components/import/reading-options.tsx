'use client';

import { Settings2 } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Checkbox, Field, Select } from '@/components/ui/input';
import { Popover, PopoverContent, PopoverTrigger } from '@/components/ui/popover';
import { encodings, type ImportOptions, type ImportReport } from '@/lib/curation/import/types';
import type { ChangeOptions } from './use-import';

interface ReadingOptionsProps {
  report: ImportReport | undefined;
  options: ImportOptions;
  change: ChangeOptions;
}

/** These go by a cell's place, which means another cell once the file is cut up differently. */
export const withoutEdits: ImportOptions = {
  columns: undefined,
  values: undefined,
  corrections: undefined,
  skipRows: undefined,
};

const headerRows = Object.fromEntries(
  Array.from({ length: 51 }, (_, row) => [row, row === 0 ? 'No header' : `Row ${row}`]),
);

export function ReadingOptions({ report, options, change }: ReadingOptionsProps) {
  function choice(
    label: string,
    option: 'sheet' | 'headerRow' | 'delimiter' | 'encoding' | 'dateOrder' | 'decimal',
    labels: Record<string, string>,
    found?: string | number,
  ) {
    const movesCells = option === 'sheet' || option === 'delimiter';
    const set = (text: string) =>
      change({
        ...(movesCells && withoutEdits),
        [option]: text === '' ? undefined : option === 'headerRow' ? Number(text) : text,
      });
    return (
      <Field label={label}>
        <Select value={options[option] ?? ''} onChange={({ target }) => set(target.value)}>
          <option value="">
            Automatic
            {options[option] === undefined && found !== undefined && labels[found] && `: ${labels[found]}`}
          </option>
          {Object.entries(labels).map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </Select>
      </Field>
    );
  }

  const source = report?.source;
  return (
    <Popover>
      <PopoverTrigger asChild>
        <Button size="sm">
          <Settings2 /> How the file is read
        </Button>
      </PopoverTrigger>
      <PopoverContent aria-label="How the file is read" align="end" className="flex w-80 flex-col gap-2.5">
        {source?.sheets &&
          choice(
            'Sheet',
            'sheet',
            Object.fromEntries(source.sheets.map((name) => [name, name])),
            source.sheet,
          )}
        {choice('Header', 'headerRow', headerRows, report?.headerRow)}
        {source?.format !== 'xlsx' && (
          <>
            {choice(
              'Delimiter',
              'delimiter',
              { comma: 'Comma', semicolon: 'Semicolon', tab: 'Tab', bar: 'Vertical bar' },
              source?.delimiter,
            )}
            {choice('Encoding', 'encoding', encodings, source?.encoding)}
          </>
        )}
        {choice('Dates', 'dateOrder', { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' })}
        {choice('Decimal mark', 'decimal', { point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' })}
        <Checkbox
          label="Blank cells are empty text where text is required"
          checked={options.blankAsEmpty ?? false}
          onChange={({ target }) => change({ blankAsEmpty: target.checked })}
        />
      </PopoverContent>
    </Popover>
  );
}
