import { ChartColumn, ChartLine, ChartScatter, Plus, Table2, X } from 'lucide-react';
import type { TableQuery } from '@/components/query/use-table-query';
import { attributeChoice } from '@/components/restriction/choices';
import { Picker, type Choice } from '@/components/restriction/picker';
import { Button } from '@/components/ui/button';
import { Segmented } from '@/components/ui/tabs';
import type { Table } from '@/lib/catalog/types';
import { orElse } from '@/lib/query/attempt';
import { canMeasure } from '@/lib/query/measure';
import { isCalendar, isSortable } from '@/lib/query/ordering-rules';
import { parseGroupings, parseMeasures, printGroupings, printMeasure } from '@/lib/query/parameters';
import { periods } from '@/lib/query/types';
import { chartKindOf } from './chart-plan';

const charts = [
  { value: 'bar', Icon: ChartColumn, name: 'Bar' },
  { value: 'line', Icon: ChartLine, name: 'Line' },
  { value: 'scatter', Icon: ChartScatter, name: 'Scatter' },
  { value: 'none', Icon: Table2, name: 'Table' },
].map(({ value, Icon, name }) => ({
  value,
  label: (
    <>
      <Icon /> {name}
    </>
  ),
}));

function groupChoices(table: Table): Choice[] {
  return table.attributes.filter(isSortable).flatMap((attribute) =>
    [undefined, ...(isCalendar(attribute) ? periods : [])].map((period) => {
      const label = printGroupings([{ attribute: attribute.name, period }]);
      return { ...attributeChoice(attribute, 'Attributes'), id: label, label };
    }),
  );
}

function measureChoices(table: Table): Choice[] {
  const attributes = table.attributes.toSorted((a, b) => Number(a.inKey) - Number(b.inKey));
  const measured = attributes.flatMap((attribute) =>
    (['mean', 'sum', 'min', 'max'] as const)
      .filter((measure) => canMeasure(measure, attribute))
      .map((measure) => {
        const label = printMeasure({ function: measure, attribute: attribute.name });
        return { id: label, label, group: attribute.name };
      }),
  );
  return [{ id: 'count', label: 'count', group: 'Rows' }, ...measured];
}

interface TermListProps {
  label: string;
  adding: string;
  terms: string[];
  /** Its last term stays. */
  required?: boolean;
  choices: () => Choice[];
  onChange: (text: string) => void;
}

function TermList({ label, adding, terms, required, choices, onChange }: TermListProps) {
  return (
    <div role="group" aria-label={label} className="flex flex-wrap items-center gap-1.5">
      <span className="text-muted">{label}</span>
      {terms.map((term) => (
        <Button
          key={term}
          size="sm"
          aria-label={`Remove ${term}`}
          disabled={required && terms.length === 1}
          className="font-mono text-xs font-normal disabled:opacity-100"
          onClick={() => onChange(terms.filter((other) => other !== term).join(','))}
        >
          {term} {!(required && terms.length === 1) && <X className="text-muted" />}
        </Button>
      ))}
      <Picker
        label={adding}
        choices={() => choices().filter(({ id }) => !terms.includes(id))}
        onPick={({ id }) => onChange([...terms, id].join(','))}
      >
        <Button
          size="icon"
          variant="ghost"
          aria-label={adding}
          title={adding}
          className="border border-dashed border-line-strong"
        >
          <Plus />
        </Button>
      </Picker>
    </div>
  );
}

export function SummaryControls({ query: { extended, parameters, change } }: { query: TableQuery }) {
  const groups = orElse(() => parseGroupings(parameters.by), []).map((grouping) =>
    printGroupings([grouping]),
  );
  const measures = orElse(() => parseMeasures(parameters.measures || 'count'), []).map(printMeasure);
  return (
    <div className="flex shrink-0 flex-wrap items-center gap-x-6 gap-y-1.5 border-b bg-canvas px-3 py-1.5">
      <TermList
        label="Group by"
        adding="Add a group"
        terms={groups}
        choices={() => groupChoices(extended)}
        onChange={(by) => change({ by })}
      />
      <TermList
        required
        label="Measure"
        adding="Add a measure"
        terms={measures}
        choices={() => measureChoices(extended)}
        onChange={(text) => change({ measures: text })}
      />
      {groups.length > 0 && (
        <Segmented
          label="Chart"
          className="sm:ml-auto"
          options={charts}
          value={chartKindOf(parameters.chart) ?? 'none'}
          onChange={(chart) => change({ chart })}
        />
      )}
    </div>
  );
}
