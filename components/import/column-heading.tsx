'use client';

import { cn } from '@/components/ui/cn';
import { Select } from '@/components/ui/input';
import { columnLetter, type ImportColumn } from '@/lib/curation/import/types';
import type { ReviewProps } from './findings';

const [undecided, ignore] = ['', '\0ignore'];

/** A column's header, and the attribute that it fills. */
export function ColumnHeading({
  table,
  report,
  options,
  change,
  column,
}: ReviewProps & { column: ImportColumn }) {
  const { position, header, suggestion } = column;
  const chosen = options.columns?.[`#${position}`];
  const value =
    chosen === null ? ignore : (chosen ?? column.attribute ?? (column.ignored ? ignore : undecided));

  function choose(name: string) {
    // An attribute moves here from the column that had it, or gives up its shared value.
    const others = Object.entries(options.columns ?? {}).filter(([, attribute]) => attribute !== name);
    change({
      columns: { ...Object.fromEntries(others), [`#${position}`]: name === ignore ? null : name },
      values: Object.fromEntries(Object.entries(options.values ?? {}).filter(([other]) => other !== name)),
    });
  }

  return (
    <th scope="col" className="min-w-36 border-b border-l bg-subtle p-1.5 text-left align-top font-normal">
      <div className="mb-1 flex max-w-64 gap-1.5 px-0.5 text-xs">
        <span className="text-muted">{columnLetter(position)}</span>
        <span className="truncate font-medium">{header}</span>
      </div>
      <Select
        aria-label={`Attribute for column ${header || columnLetter(position)}`}
        value={value}
        className={cn('h-7', value === undecided && 'border-warning', value === ignore && 'text-muted')}
        onChange={({ target }) => choose(target.value)}
      >
        {value === undecided && <option value={undecided}>Choose…</option>}
        <option value={ignore}>Ignore this column</option>
        {table.attributes
          .filter(({ generated }) => !generated)
          .map(({ name }) => (
            <option key={name} value={name}>
              {name}
              {report.missing.includes(name) && ' (needed)'}
            </option>
          ))}
      </Select>
      {value === undecided && suggestion && (
        <button
          type="button"
          className="mt-1 min-h-6 px-0.5 text-xs text-accent hover:underline"
          onClick={() => choose(suggestion)}
        >
          Use as {suggestion}
        </button>
      )}
    </th>
  );
}
