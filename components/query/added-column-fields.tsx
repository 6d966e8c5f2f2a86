import { useRef } from 'react';
import { flushSync } from 'react-dom';
import { foreignChoice, tableChoice } from '@/components/restriction/choices';
import { Picker, PickerButton } from '@/components/restriction/picker';
import { RestrictionBar } from '@/components/restriction/restriction-bar';
import { RouteSelect } from '@/components/restriction/route-select';
import { Field, Input, Select } from '@/components/ui/input';
import { TableName } from '@/components/ui/table-name';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { orElse } from '@/lib/query/attempt';
import { functions } from '@/lib/query/expression';
import { canMeasure } from '@/lib/query/measure';
import { isCalendar, isNumeric } from '@/lib/query/ordering-rules';
import { joinableTables, relatedTables } from '@/lib/query/routes/choose';
import { resolveTable } from '@/lib/query/routes/resolve-table';
import { printName } from '@/lib/query/text/names';
import { aggregateFunctions, type AddedColumn, type AggregateFunction } from '@/lib/query/types';

interface FieldsProps<Kind> {
  catalog: Catalog;
  /** With the columns added so far. */
  table: Table;
  column: AddedColumn & { kind: Kind };
  onChange: (column: AddedColumn) => void;
}

export const measureWords: Record<AggregateFunction, string> = {
  count: 'Count',
  sum: 'Sum',
  mean: 'Mean',
  min: 'Minimum',
  max: 'Maximum',
};

const sourceOf = (catalog: Catalog, table: Table, name: string): Table | null =>
  name ? orElse(() => resolveTable(catalog, table, name), null) : null;

export function JoinFields({ catalog, table, column, onChange }: FieldsProps<'join'>) {
  const source = sourceOf(catalog, table, column.table);
  const choices = () =>
    joinableTables(catalog, table).flatMap((other) =>
      other.attributes
        .filter(
          ({ name, type, inKey }) => type.kind !== 'blob' && !(inKey && table.primaryKey.includes(name)),
        )
        .map((attribute) => ({
          ...foreignChoice(other, attribute, 'Attributes upstream'),
          source: { table: qualifiedName(other), attribute: attribute.name },
        })),
    );
  if (joinableTables(catalog, table).length === 0)
    return <p className="text-muted">{table.className} has no table upstream.</p>;
  return (
    <div className="flex flex-wrap gap-2">
      <Picker
        label="Find an attribute upstream"
        choices={choices}
        onPick={(choice) => onChange({ ...column, ...choice.source, via: [] })}
      >
        <PickerButton className="flex-1 basis-56">
          <span className="truncate">
            {source ? `${source.className}.${column.attribute}` : 'Choose an attribute'}
          </span>
        </PickerButton>
      </Picker>
      {source && (
        <RouteSelect
          single
          catalog={catalog}
          from={table}
          to={source}
          via={column.via}
          onChange={(via) => onChange({ ...column, via })}
        />
      )}
    </div>
  );
}

export function AggregateFields({ catalog, table, column, onChange }: FieldsProps<'aggregate'>) {
  const source = sourceOf(catalog, table, column.table);
  const below = () => relatedTables(catalog, table).filter(({ relation }) => relation === 'downstream');
  const measurable = (measure: AggregateFunction) =>
    source?.attributes.filter((attribute) => canMeasure(measure, attribute)) ?? [];

  function changeFunction(measure: AggregateFunction) {
    const fitting = measurable(measure);
    const attribute =
      fitting.find(({ name }) => name === column.attribute) ??
      fitting.find(({ inKey }) => !inKey) ??
      fitting[0];
    onChange({
      ...column,
      function: measure,
      attribute: measure === 'count' ? null : (attribute?.name ?? null),
    });
  }

  if (!source && below().length === 0)
    return <p className="text-muted">{table.className} has no table downstream.</p>;
  return (
    <>
      <div className="flex flex-wrap gap-2">
        <Picker
          label="Find a table downstream"
          choices={() => below().map((relative) => tableChoice(relative.table, 'Tables downstream'))}
          onPick={({ label }) =>
            onChange({ ...column, table: label, function: 'count', attribute: null, where: '', via: [] })
          }
        >
          <PickerButton className="flex-1 basis-56">
            {source ? <TableName table={source} href={null} /> : 'Choose a table'}
          </PickerButton>
        </Picker>
        {source && (
          <RouteSelect
            catalog={catalog}
            from={table}
            to={source}
            via={column.via}
            onChange={(via) => onChange({ ...column, via })}
          />
        )}
      </div>
      {source && (
        <>
          <div className="flex items-center gap-2">
            <Select
              aria-label="Measure"
              className="h-7 w-32"
              value={column.function}
              onChange={({ target }) => changeFunction(target.value as AggregateFunction)}
            >
              {aggregateFunctions.map((measure) => (
                <option key={measure} value={measure} disabled={measurable(measure).length === 0}>
                  {measureWords[measure]}
                </option>
              ))}
            </Select>
            <span className="text-muted">of</span>
            <Select
              aria-label="Measured attribute"
              className="h-7 flex-1"
              value={column.attribute ?? ''}
              onChange={({ target }) => onChange({ ...column, attribute: target.value || null })}
            >
              {column.function === 'count' && <option value="">its rows</option>}
              {measurable(column.function).map(({ name }) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </Select>
          </div>
          <RestrictionBar
            key={source.id}
            table={source}
            where={column.where}
            onChange={(where) => onChange({ ...column, where })}
          />
        </>
      )}
    </>
  );
}

export function CalculatedFields({ table, column, onChange }: FieldsProps<'calculated'>) {
  const input = useRef<HTMLInputElement>(null);
  const { expression } = column;

  function insert(before: string, after = '') {
    const start = input.current?.selectionStart ?? expression.length;
    const end = input.current?.selectionEnd ?? start;
    flushSync(() =>
      onChange({
        ...column,
        expression: expression.slice(0, start) + before + after + expression.slice(end),
      }),
    );
    input.current?.focus();
    input.current?.setSelectionRange(start + before.length, start + before.length);
  }

  const word = 'h-6 rounded border bg-canvas px-1.5 font-mono text-xs hover:bg-subtle';
  return (
    <>
      <Field label="Calculation" hint="Attributes, numbers, + - * / and brackets. Click a name to put it in.">
        <Input
          ref={input}
          autoComplete="off"
          spellCheck={false}
          className="font-mono text-xs"
          value={expression}
          onChange={({ target }) => onChange({ ...column, expression: target.value })}
        />
      </Field>
      <div className="flex max-h-32 flex-wrap gap-1 overflow-y-auto">
        {table.attributes
          .filter((attribute) => isNumeric(attribute) || isCalendar(attribute))
          .map(({ name }) => (
            <button key={name} type="button" className={word} onClick={() => insert(printName(name))}>
              {name}
            </button>
          ))}
      </div>
      <div className="flex flex-wrap gap-1 text-muted">
        {Object.entries(functions).map(([name, takes]) => (
          <button key={name} type="button" className={word} onClick={() => insert(`${name}(`, ')')}>
            {name}({takes.join(', ').replace('?', '')})
          </button>
        ))}
      </div>
    </>
  );
}
