import { useMemo } from 'react';
import { Select } from '@/components/ui/input';
import type { Catalog, Table } from '@/lib/catalog/types';
import type { Via } from '@/lib/query/restriction/tree';
import { printVia } from '@/lib/query/restriction/print';
import { routeChoices } from '@/lib/query/routes/choose';

interface RouteSelectProps {
  catalog: Catalog;
  from: Table;
  to: Table;
  via: Via;
  /** A joined column comes from one row, so by one route. */
  single?: boolean;
  onChange: (via: Via) => void;
}

/** Nothing where the foreign keys leave no choice. */
export function RouteSelect({ catalog, from, to, via, single, onChange }: RouteSelectProps) {
  const { ambiguous, choices } = useMemo(() => routeChoices(catalog, from, to), [catalog, from, to]);
  if (choices.length < 2 && via.length === 0) return null;

  const options: { via: Via; description: string }[] = [
    { via: [], description: ambiguous ? 'Choose a route…' : 'by the direct route' },
    ...choices.map((choice) => ({ ...choice, description: `by ${choice.description}` })),
    ...(single ? [] : [{ via: 'any' as const, description: 'by any route' }]),
  ];
  const isChosen = (option: { via: Via }) => JSON.stringify(option.via) === JSON.stringify(via);
  if (!options.some(isChosen)) options.push({ via, description: printVia(via) });
  const undecided = ambiguous && via.length === 0;
  return (
    <Select
      aria-label={`Route to ${to.className}`}
      aria-invalid={undecided}
      data-value-input={undecided || undefined}
      className="h-7 flex-1 basis-40"
      value={options.findIndex(isChosen)}
      onChange={({ target }) => onChange(options[Number(target.value)]?.via ?? [])}
    >
      {options.map(({ description }, index) => (
        <option key={index} value={index}>
          {description}
        </option>
      ))}
    </Select>
  );
}
